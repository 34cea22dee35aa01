//go:build linux

package main

import "github.com/nearword/nearword/bench/internal/report"

// timeKeystrokes times the keystrokes that cost search as you type the most.
func (b *bench) timeKeystrokes() error {
	s, err := b.startSearcher(b.nearword(), "faceted", b.profileFlags("keystrokes")...)
	if err != nil {
		return err
	}
	defer s.stop()
	titles := []string{"One letter", "One letter, 3 facets", "Misspelt prefix", "Misspelt prefix, 3 facets"}
	trials := []*trial{
		b.newTrial(s, "letters", "typing"), b.newTrial(s, "letters", "faceted"),
		b.newTrial(s, "slips", "typing"), b.newTrial(s, "slips", "faceted"),
	}
	if err := b.runTrials(trials); err != nil {
		return err
	}
	table := report.NewTable("Keystroke", "Mean hits", "Mean, ms", "p99, ms", "Slowest, ms", "Slowest query")
	for i, t := range trials {
		query, micros := t.slowest()
		table.Row(titles[i], report.Figure(t.hits.mean()), report.Figure(t.means.median()/1e3),
			report.Figure(t.p99s.median()/1e3), report.Figure(micros/1e3), "`"+query+"`")
	}
	return b.out.Fill("keystrokes", table.String())
}
