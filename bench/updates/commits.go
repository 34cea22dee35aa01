//go:build unix

package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/bench/internal/gcide"
	"github.com/nearword/nearword/bench/internal/measure"
	"github.com/nearword/nearword/bench/internal/report"
)

// smallCommits wears an empty index and a full one, and compares each with a
// compacted copy of itself.
func (b *benchmark) smallCommits(ctx context.Context) (*report.Table, error) {
	entries, err := gcide.Load(ctx, b.cache)
	if err != nil {
		return nil, err
	}
	table := report.NewTable("Documents before", "CPU ms a commit, first tenth", "Last tenth", "Segments", "Search time against compacted", "Disk against compacted")
	for _, start := range []int{0, len(entries)} {
		t := trial{dir: filepath.Join(b.work, fmt.Sprint(start)), entries: entries, random: rand.New(rand.NewPCG(1, 0))}
		row, err := t.run(ctx, start, b.commits)
		if err != nil {
			return nil, err
		}
		table.Add(report.Grouped(start), row...)
	}
	return table, nil
}

type trial struct {
	dir     string
	entries []gcide.Document
	random  *rand.Rand
	titles  []string // of the documents in the index, whose ids count from 0
}

func (t *trial) run(ctx context.Context, start, commits int) ([]float64, error) {
	err := withIndex(t.dir, func(ix *nearword.Index) error {
		docs := make([]nearword.Document, start)
		for i := range docs {
			docs[i] = t.document(i, t.entries[i])
		}
		return ix.Add(ctx, docs...)
	})
	var costs [10]float64
	for i := 0; i < len(costs) && err == nil; i++ {
		n := commits / len(costs)
		took := measure.CPU(func() { err = withIndex(t.dir, func(ix *nearword.Index) error { return t.commit(ctx, ix, n) }) })
		costs[i] = took.Seconds() * 1000 / float64(n)
	}
	if err != nil {
		return nil, err
	}
	ratios, err := t.compare(ctx)
	return append([]float64{costs[0], costs[len(costs)-1]}, ratios...), err
}

// withIndex closes the index afterwards, which waits for its merges.
func withIndex(dir string, use func(*nearword.Index) error) error {
	ix, err := nearword.Open(dir, nearword.Options{})
	if err != nil {
		return err
	}
	return errors.Join(use(ix), ix.Close())
}

func (t *trial) document(id int, entry gcide.Document) nearword.Document {
	if id == len(t.titles) {
		t.titles = append(t.titles, "")
	}
	entry.ID, t.titles[id] = fmt.Sprint(id), entry.Title
	object, _ := json.Marshal(entry) // strings cannot fail
	return nearword.Document{JSON: object}
}

// commit makes n commits: two of three add a document, and the third replaces one.
func (t *trial) commit(ctx context.Context, ix *nearword.Index, n int) (err error) {
	for i := 0; i < n && err == nil; i++ {
		id := len(t.titles)
		if i%3 == 2 {
			id = t.random.IntN(id)
		}
		err = ix.Add(ctx, t.document(id, t.entries[t.random.IntN(len(t.entries))]))
	}
	return err
}

// compare returns the segments, and the ratios of search time and of disk use.
func (t *trial) compare(ctx context.Context) (row []float64, _ error) {
	copyDir := t.dir + "-compacted"
	err := withIndex(t.dir, func(worn *nearword.Index) error {
		if err := worn.Backup(ctx, copyDir); err != nil {
			return err
		}
		return withIndex(copyDir, func(compacted *nearword.Index) error {
			stats, err := worn.Stats()
			if err := errors.Join(err, compacted.Compact(ctx)); err != nil {
				return err
			}
			slowdown, err := searchRatio(ctx, t.queries(), worn, compacted)
			row = []float64{float64(stats.Segments), slowdown}
			return err
		})
	})
	worn, wornErr := folderSize(t.dir)
	compacted, compactedErr := folderSize(copyDir)
	return append(row, float64(worn)/float64(compacted)), errors.Join(err, wornErr, compactedErr)
}

// queries returns titles with a letter missing, half of them with a second word.
func (t *trial) queries() (queries []string) {
	title := func() string { return strings.ToLower(t.titles[t.random.IntN(len(t.titles))]) }
	for len(queries) < 500 {
		letters := []rune(title())
		if len(letters) < 6 {
			continue
		}
		at := 1 + t.random.IntN(len(letters)-1)
		text := string(letters[:at]) + string(letters[at+1:])
		if len(queries)%2 == 1 {
			text += " " + title()
		}
		queries = append(queries, text)
	}
	return queries
}

// searchRatio times the two indexes in turn, and insists that they agree.
func searchRatio(ctx context.Context, queries []string, worn, compacted *nearword.Index) (float64, error) {
	var times [2]time.Duration
	for round := range 6 {
		var (
			hits [2]int
			errs [2]error
		)
		for i, ix := range []*nearword.Index{worn, compacted} {
			took := measure.CPU(func() { hits[i], errs[i] = countHits(ctx, ix, queries) })
			if round > 0 { // the first warms up
				times[i] += took
			}
		}
		if err := errors.Join(errs[:]...); err != nil {
			return 0, err
		}
		if hits[0] != hits[1] {
			return 0, fmt.Errorf("compacting changed %d hits to %d", hits[0], hits[1])
		}
	}
	return float64(times[0]) / float64(times[1]), nil
}

func countHits(ctx context.Context, ix *nearword.Index, queries []string) (hits int, _ error) {
	for _, text := range queries {
		result, err := ix.Search(ctx, nearword.Query{Text: text})
		if err != nil {
			return 0, err
		}
		hits += result.Total
	}
	return hits, nil
}

func folderSize(dir string) (size int64, _ error) {
	files, err := os.ReadDir(dir)
	for _, file := range files {
		info, err := file.Info()
		if err != nil {
			return 0, err
		}
		size += info.Size()
	}
	return size, err
}
