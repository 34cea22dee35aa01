//go:build linux

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/nearword/nearword/bench/internal/report"
)

const (
	budgetMiB    = 512 // the default of nearword index --memory
	scaleQueries = 300 // of each set
)

// A scale is Nearword's figures on a collection of one size.
type scale struct {
	Documents, Segments, Words float64 // as nearword stats --json has them

	seconds, heapMiB, liveMiB, peakMiB, megabytes float64
	cpuSeconds, openMicros, searchMillis          float64
}

// compareScales compares the collection with one ten times its size.
func (b *bench) compareScales() error {
	var scales [2]scale
	var searchers [2]*searcher
	for i, input := range []string{"documents", "tenfold"} {
		if err := b.measureIndexing(&scales[i], input); err != nil {
			return err
		}
		s, err := b.startSearcher(b.nearword(), input, b.profileFlags(b.nearword(), "scale-"+input)...)
		if err != nil {
			return err
		}
		defer s.stop()
		if err := b.measureOpening(&scales[i], input, s); err != nil {
			return err
		}
		searchers[i] = s
	}
	rows := searchRows()
	trials, err := b.runPairs(rows, searchers[0], searchers[1], scaleQueries)
	if err != nil {
		return err
	}
	if err := b.timeBaseline("Ten times", rows, scaleQueries, searchers[1], "tenfold"); err != nil {
		return err
	}
	return errors.Join(b.out.Fill("scale", scaleTable(scales[0], scales[1])), b.out.Fill("scale-searches", growthTable(rows, trials)))
}

// measureIndexing indexes once, since the large collection takes long.
func (b *bench) measureIndexing(s *scale, input string) error {
	e := b.nearword()
	u, err := b.index(e, input, "GODEBUG=gctrace=1")
	if err != nil {
		return err
	}
	if err := b.adopt(e, input); err != nil {
		return err
	}
	s.seconds, s.cpuSeconds, s.peakMiB = u.wall.Seconds(), u.cpu.Seconds(), u.peak/(1<<20)
	s.heapMiB, s.liveMiB = peakHeap(u.stderr)
	size, sizeErr := folderSize(b.indexDir(e, input))
	s.megabytes = size / megabyte
	stats, err := b.command(slices.Concat(e.indexer, []string{"stats", "--json", "--index", b.indexDir(e, input)})...).Output()
	if err := errors.Join(sizeErr, err); err != nil {
		return err
	}
	return json.Unmarshal(stats, s)
}

// peakHeap returns the most MiB that a trace of Go's garbage collector shows in
// the heap at the end of a collection, and the most that one found alive.
func peakHeap(trace string) (heap, live float64) {
	for _, sizes := range regexp.MustCompile(`\d+->(\d+)->(\d+) MB`).FindAllStringSubmatch(trace, -1) {
		atEnd, _ := strconv.ParseFloat(sizes[1], 64) // digits always parse
		alive, _ := strconv.ParseFloat(sizes[2], 64)
		heap, live = max(heap, atEnd), max(live, alive)
	}
	return heap, live
}

func (b *bench) measureOpening(s *scale, input string, on *searcher) error {
	micros, _, err := on.passes("open", make([]string, 20), b.cpu)
	if err != nil {
		return err
	}
	times, err := b.timeProcesses(input, b.nearword())
	if err != nil {
		return err
	}
	s.openMicros, s.searchMillis = micros.median(), times[0].search.median()
	return nil
}

func scaleTable(small, large scale) string {
	table := report.NewTable("", "GCIDE", "Ten times", "Growth", "Target", "Met")
	add := func(title string, small, large float64, goal, verdict string) {
		table.Row(title, report.Figure(small), report.Figure(large), ratioText(large/small), goal, verdict)
	}
	growth, heap := target{most: 12}, target{most: budgetMiB}
	add("Documents", small.Documents, large.Documents, "-", "-")
	table.Row("Segments", fmt.Sprint(small.Segments), fmt.Sprint(large.Segments), "-", "-", "-")
	add("Distinct words, summed over segments", small.Words, large.Words, "-", "-")
	add("Index, MB", small.megabytes, large.megabytes, "-", "-")
	add("Indexing, s", small.seconds, large.seconds, fmt.Sprint("growth ", growth), growth.verdict(series{large.seconds / small.seconds}))
	add("Indexing, processor s", small.cpuSeconds, large.cpuSeconds, "-", "-")
	add("Peak heap, MiB", small.heapMiB, large.heapMiB, heap.String(), heap.verdict(series{large.heapMiB}))
	add("Peak heap less garbage, MiB", small.liveMiB, large.liveMiB, "-", "-")
	add("Peak memory with mapped files, MiB", small.peakMiB, large.peakMiB, "-", "-")
	add("Opening and closing, µs", small.openMicros, large.openMicros, "-", "-")
	add("A whole `nearword search`, ms", small.searchMillis, large.searchMillis, "-", "-")
	return table.String()
}

func growthTable(rows []searchRow, trials [][]*trial) string {
	table := report.NewTable("Query", "GCIDE, µs", "Ten times, µs", "Growth of time", "Growth of hits", "No faster than hits")
	for i, row := range rows {
		small, large := trials[i][0], trials[i][1]
		times, hits := large.means.over(small.means), large.hits.mean()/small.hits.mean()
		table.Row(row.title, report.Figure(small.means.median()), report.Figure(large.means.median()),
			times.spread(), ratioText(hits), target{most: hits}.verdict(times))
	}
	return table.String()
}
