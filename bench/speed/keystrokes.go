//go:build linux

package main

import (
	"slices"

	"github.com/nearword/nearword/bench/internal/report"
)

// timeKeystrokes times the keystrokes that cost search as you type the most.
func (b *bench) timeKeystrokes() error {
	rows := []searchRow{
		{title: "One letter", set: "letters", kind: "typing"},
		{title: "One letter, 3 facets", set: "letters", kind: "faceted"},
		{title: "Misspelt prefix", set: "slips", kind: "typing"},
		{title: "Misspelt prefix, 3 facets", set: "slips", kind: "faceted"},
	}
	trials := make([][]*trial, len(rows))
	for _, e := range b.versions() {
		s, err := b.startSearcher(e, "faceted", b.profileFlags(e, "keystrokes")...)
		if err != nil {
			return err
		}
		defer s.stop()
		for i, row := range rows {
			trials[i] = append(trials[i], b.newTrial(s, row.set, row.kind))
		}
	}
	if err := b.runTrials(slices.Concat(trials...)); err != nil {
		return err
	}
	table := report.NewTable("Keystroke", "Mean hits", "Mean, ms", "p99, ms", "Slowest, ms", "Slowest query")
	for i, row := range rows {
		b.recordTrials(row.title, trials[i])
		t := trials[i][0]
		query, micros := t.slowest()
		table.Row(row.title, report.Figure(t.hits.mean()), report.Figure(t.means.median()/1e3),
			report.Figure(t.p99s.median()/1e3), report.Figure(micros/1e3), "`"+query+"`")
	}
	return b.out.Fill("keystrokes", table.String())
}
