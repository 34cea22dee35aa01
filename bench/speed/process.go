//go:build linux

package main

import (
	"errors"
	"slices"

	"github.com/nearword/nearword/bench/internal/report"
)

// processRuns is the number of processes of each kind in a round.
const processRuns = 40

// compareProcesses shows whether opening an index builds anything.
func (b *bench) compareProcesses() error {
	times, err := b.timeProcesses("documents", b.versions()...)
	if err != nil {
		return err
	}
	help, search := times[0].help, times[0].search
	if b.hasBaseline() {
		b.changes = append(b.changes,
			change{"A whole `nearword --help`, ms", help, times[1].help},
			change{"A whole `nearword search`, ms", search, times[1].search})
	}
	ratios, goal := search.over(help), target{most: 4}
	table := report.NewTable("Whole process", "`--help`, ms", "`search`, ms", "Ratio", "Target", "Met")
	table.Row("One misspelt word", report.Figure(help.median()), report.Figure(search.median()), ratios.spread(), goal.String(), goal.verdict(ratios))
	return b.out.Fill("process", table.String())
}

// processTimes has each round's mean milliseconds for nearword --help, and for
// nearword search with a misspelt word.
type processTimes struct{ help, search series }

// timeProcesses runs both commands of each engine by turns.
func (b *bench) timeProcesses(input string, engines ...*engine) ([]processTimes, error) {
	for _, e := range engines {
		if _, err := b.ensureIndex(e, input); err != nil {
			return nil, err
		}
	}
	words := b.queries["typo"]
	times := make([]processTimes, len(engines))
	for range b.rounds {
		round := make([]processTimes, len(engines))
		for _, word := range words[:min(len(words), processRuns)] {
			for i, e := range engines {
				help, helpErr := b.timeProcess(e, "--help")
				search, searchErr := b.timeProcess(e, "search", "--index", b.indexDir(e, input), word)
				if err := errors.Join(helpErr, searchErr); err != nil {
					return nil, err
				}
				round[i].add(help, search)
			}
		}
		for i := range engines {
			times[i].add(round[i].help.mean(), round[i].search.mean())
		}
	}
	return times, nil
}

func (t *processTimes) add(help, search float64) {
	t.help, t.search = append(t.help, help), append(t.search, search)
}

func (b *bench) timeProcess(e *engine, args ...string) (millis float64, err error) {
	u, err := b.runProcess(nil, slices.Concat(e.indexer, args)...)
	if b.cpu {
		u.wall = u.cpu
	}
	return u.wall.Seconds() * 1e3, err
}
