//go:build linux

package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/nearword/nearword/bench/internal/report"
)

// This file compares Nearword with another version of itself, to show whether a
// change has made it slower.

// tolerance is the greatest ratio to the baseline that counts as no worse.
const tolerance = 1.05

// A change is one row's figures for Nearword and for the baseline, in each round.
type change struct {
	title            string
	current, earlier series
}

// buildBaseline builds the command and the driver of a checkout, or of a git revision.
func (b *bench) buildBaseline() (*engine, error) {
	checkout := b.baselineSource
	if _, err := os.Stat(filepath.Join(checkout, "go.mod")); err != nil {
		checkout = b.path("baseline")
		if err := b.export(b.baselineSource, checkout); err != nil {
			return nil, fmt.Errorf("%q is neither a checkout nor a revision of this repository: %w", b.baselineSource, err)
		}
	}
	checkout, err := filepath.Abs(checkout)
	if err != nil {
		return nil, err
	}
	return b.buildNearword(&engine{name: "baseline", title: "Baseline"}, checkout)
}

// export replaces a folder by the files of a revision.
func (b *bench) export(revision, dir string) error {
	archive := dir + ".tar"
	defer os.Remove(archive)
	if err := b.command("git", "-C", b.checkout(), "archive", "--output", archive, "--end-of-options", revision).Run(); err != nil {
		return err
	}
	if err := errors.Join(os.RemoveAll(dir), os.Mkdir(dir, 0o755)); err != nil {
		return err
	}
	return b.command("tar", "-xf", archive, "-C", dir).Run()
}

// versions returns Nearword and then the baseline, if there is one.
func (b *bench) versions() []*engine {
	return slices.DeleteFunc(slices.Clone(b.all), (*engine).isPeer)
}

func (b *bench) hasBaseline() bool { return b.baselineSource != "" }

// recordTrials records the mean times of trials that start with Nearword's and the baseline's.
func (b *bench) recordTrials(title string, trials []*trial) {
	if b.hasBaseline() {
		b.changes = append(b.changes, change{title + ", µs", trials[0].means, trials[1].means})
	}
}

// timeBaseline times rows on a searcher of Nearword's, by turns with one of the
// baseline's that has the same input and flags. The label tells the rows apart.
func (b *bench) timeBaseline(label string, rows []searchRow, count int, current *searcher, input string, flags ...string) error {
	if !b.hasBaseline() {
		return nil
	}
	earlier, err := b.startSearcher(b.versions()[1], input, flags...)
	if err != nil {
		return err
	}
	defer earlier.stop()
	pairs, err := b.runPairs(rows, current, earlier, count)
	for i, pair := range pairs {
		b.recordTrials(label+": "+rows[i].title, pair)
	}
	return err
}

func changesTable(changes []change) string {
	goal := target{most: tolerance}
	table := report.NewTable("Against the baseline", "Nearword", "Baseline", "Ratio", "Target", "Met")
	for _, c := range changes {
		ratios := c.current.over(c.earlier)
		table.Row(c.title, report.Figure(c.current.median()), report.Figure(c.earlier.median()), ratios.spread(), goal.String(), goal.verdict(ratios))
	}
	return table.String()
}
