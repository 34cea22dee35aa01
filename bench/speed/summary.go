//go:build linux

package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/nearword/nearword/bench/internal/measure"
	"github.com/nearword/nearword/bench/internal/report"
)

// A comparison is Nearword against each peer, in each round.
type comparison struct {
	title  string
	target target // against Lucene
	ratios map[string]series
}

// summarise writes what was run, and how Nearword compares with the peers.
func (b *bench) summarise() error {
	if err := b.out.Fill("setup", b.setup()); err != nil || len(b.peers()) == 0 {
		return err
	}
	var costs []comparison
	if b.indexing != nil {
		ours := b.indexing[0]
		b.comparisons = append(b.comparisons,
			b.compareIndexes("Indexing", target{least: 2}, func(x indexing) series { return x.seconds.over(ours.seconds) }))
		costs = []comparison{
			b.compareIndexes("Peak memory in indexing", target{most: 1}, func(x indexing) series { return ours.peak.over(x.peak) }),
			b.compareIndexes("Index size", target{most: 1.6}, func(x indexing) series { return ours.size.over(x.size) }),
		}
	}
	return errors.Join(b.fillRatios("speed", "Times as fast as", b.comparisons), b.fillRatios("space", "Times as much as", costs), b.drawChart())
}

func (b *bench) compareIndexes(title string, t target, ratios func(indexing) series) comparison {
	c := comparison{title, t, map[string]series{}}
	for i, e := range b.all {
		c.ratios[e.name] = ratios(b.indexing[i])
	}
	return c
}

func (b *bench) fillRatios(section, heading string, comparisons []comparison) error {
	if len(comparisons) == 0 {
		return nil
	}
	headings := []string{heading}
	for _, e := range b.peers() {
		headings = append(headings, e.title)
	}
	table := report.NewTable(append(headings, "Target against Lucene", "Met")...)
	for _, c := range comparisons {
		cells := []string{c.title}
		for _, e := range b.peers() {
			cells = append(cells, c.ratios[e.name].spread())
		}
		table.Row(append(cells, c.target.String(), c.target.verdict(c.ratios["lucene"]))...)
	}
	return b.out.Fill(section, table.String())
}

func (b *bench) setup() string {
	var peers []string
	for _, e := range b.peers() {
		peers = append(peers, cmp.Or(e.version, e.title))
	}
	command := strings.Join(slices.Concat([]string{"cd bench && go run ./speed"}, os.Args[1:]), " ")
	return fmt.Sprintf("- Command: `%s`\n- Machine: %s\n- Peers: %s\n- Rounds: %d, of %s queries a row\n",
		command, measure.Machine(), cmp.Or(strings.Join(peers, "; "), "none"), b.rounds, report.Grouped(len(b.queries["word"])))
}
