//go:build linux

package main

import (
	"slices"

	"github.com/nearword/nearword/bench/internal/report"
)

// A searchRow is a set of queries, and the kind of query to take them as.
type searchRow struct {
	name, title string
	set, kind   string
	faster      float64 // the target: how many times as fast as Lucene
}

func searchRows() []searchRow {
	return []searchRow{
		{"typo", "One misspelt word", "typo", "fuzzy", 8},
		{"typos", "2–3 words, one misspelt", "typos", "fuzzy", 5},
		{"word", "One exact word", "word", "any", 1},
		{"any", "Any of 2–3 words", "any", "any", 1},
		{"all", "Both of 2 words", "all", "all", 1},
		{"phrase", "Phrase", "phrase", "phrase", 1},
		{"prefix", "Scored prefix", "prefix", "prefix", 2},
		{"stored", "A word and its 10 documents", "word", "stored", 2},
		{"typo-full", "One misspelt word, full answer", "typo", "full", 0},
		{"typos-full", "2–3 words, one misspelt, full answer", "typos", "full", 0},
	}
}

func searchRowNames() (names []string) {
	for _, row := range searchRows() {
		names = append(names, row.name)
	}
	return names
}

func (b *bench) newTrial(s *searcher, set, kind string) *trial {
	return &trial{searcher: s, kind: kind, queries: b.queries[set]}
}

func (b *bench) compareSearches() error {
	var searchers []*searcher
	for _, e := range b.all {
		s, err := b.startSearcher(e, "documents", b.profileFlags(e, "search")...)
		if err != nil {
			return err
		}
		defer s.stop()
		searchers = append(searchers, s)
	}
	rows := slices.DeleteFunc(searchRows(), func(row searchRow) bool { return !b.wants(row.name) })
	trials := make([][]*trial, len(rows))
	for i, row := range rows {
		for _, s := range searchers {
			if slices.Contains(s.engine.kinds, row.kind) {
				trials[i] = append(trials[i], b.newTrial(s, row.set, row.kind))
			}
		}
	}
	if err := b.runTrials(slices.Concat(trials...)); err != nil {
		return err
	}
	table := report.NewTable("Query", "Engine", "Mean, µs", "p99, µs", "Mean hits", "No hit, %")
	for i, row := range rows {
		c := comparison{title: row.title, target: target{least: row.faster}, ratios: map[string]series{}}
		label := row.title
		for _, t := range trials[i] {
			e := t.searcher.engine
			table.Row(label, e.title, report.Figure(t.means.median()), report.Figure(t.p99s.median()),
				report.Figure(t.hits.mean()), report.Figure(t.emptyShare()))
			c.ratios[e.name], label = t.means.over(trials[i][0].means), ""
		}
		b.recordTrials(row.title, trials[i])
		if row.faster > 0 {
			b.comparisons = append(b.comparisons, c)
		}
	}
	return b.out.Fill("searches", table.String())
}
