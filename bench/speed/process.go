//go:build linux

package main

import (
	"slices"

	"github.com/nearword/nearword/bench/internal/report"
)

// processRuns is the number of processes of each kind in a round.
const processRuns = 40

// compareProcesses shows whether opening an index builds anything.
func (b *bench) compareProcesses() error {
	help, search, err := b.timeProcesses("documents")
	if err != nil {
		return err
	}
	ratios, goal := search.over(help), target{most: 4}
	table := report.NewTable("Whole process", "`--help`, ms", "`search`, ms", "Ratio", "Target", "Met")
	table.Row("One misspelt word", report.Figure(help.median()), report.Figure(search.median()), ratios.spread(), goal.String(), goal.verdict(ratios))
	return b.out.Fill("process", table.String())
}

// timeProcesses returns each round's mean milliseconds for nearword --help, and
// for nearword search with a misspelt word, run by turns.
func (b *bench) timeProcesses(input string) (help, search series, err error) {
	dir, err := b.ensureIndex(b.nearword(), input)
	if err != nil {
		return nil, nil, err
	}
	words := b.queries["typo"]
	for range b.rounds {
		var millis [2]series
		for _, word := range words[:min(len(words), processRuns)] {
			for i, args := range [][]string{{"--help"}, {"search", "--index", dir, word}} {
				u, err := b.runProcess(nil, slices.Concat(b.nearword().indexer, args)...)
				if err != nil {
					return nil, nil, err
				}
				if b.cpu {
					u.wall = u.cpu
				}
				millis[i] = append(millis[i], u.wall.Seconds()*1e3)
			}
		}
		help, search = append(help, millis[0].mean()), append(search, millis[1].mean())
	}
	return help, search, nil
}
