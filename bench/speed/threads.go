//go:build linux

package main

import (
	"slices"

	"github.com/nearword/nearword/bench/internal/report"
)

// compareThreads compares the searches a second of two threads with those of one.
func (b *bench) compareThreads() error {
	one, err := b.startSearcher(b.nearword(), "documents")
	if err != nil {
		return err
	}
	defer one.stop()
	two, err := b.startSearcher(b.nearword(), "documents", append(b.profileFlags(b.nearword(), "threads"), "-threads", "2")...)
	if err != nil {
		return err
	}
	defer two.stop()
	rows := slices.DeleteFunc(searchRows(), func(row searchRow) bool {
		return !slices.Contains([]string{"typo", "typos", "any", "typos-full"}, row.name)
	})
	trials, err := b.runPairs(rows, one, two, b.count)
	if err != nil {
		return err
	}
	if err := b.timeBaseline("Two threads", rows, b.count, two, "documents", "-threads", "2"); err != nil {
		return err
	}
	goal := target{least: 1.8}
	table := report.NewTable("Searches a second", "One thread", "Two threads", "Ratio", "Target", "Met")
	for i, row := range rows {
		single, double := trials[i][0].rates, trials[i][1].rates
		ratios := double.over(single)
		table.Row(row.title, report.Figure(single.median()), report.Figure(double.median()), ratios.spread(), goal.String(), goal.verdict(ratios))
	}
	return b.out.Fill("threads", table.String())
}

// runPairs times each row's first count queries on two searchers.
func (b *bench) runPairs(rows []searchRow, first, second *searcher, count int) (pairs [][]*trial, err error) {
	for _, row := range rows {
		pair := []*trial{b.newTrial(first, row.set, row.kind), b.newTrial(second, row.set, row.kind)}
		for _, t := range pair {
			t.queries = t.queries[:min(count, len(t.queries))]
		}
		pairs = append(pairs, pair)
	}
	return pairs, b.runTrials(slices.Concat(pairs...))
}
