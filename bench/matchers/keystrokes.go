package main

import (
	"errors"
	"fmt"
	"slices"
	"time"
	"unicode/utf8"

	"gonum.org/v1/gonum/stat"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/bench/internal/measure"
	"github.com/nearword/nearword/bench/internal/report"
)

const (
	keystrokes = 9 // of each query

	// Before this keystroke, the time goes on listing much of the vocabulary.
	firstUseful = 5

	// Up to this many characters the deletion trie defers no work, at any depth.
	heldKeystrokes = 3
)

// A typist completes a text as it is typed.
type typist interface {
	start()
	push(c rune)
	matches(dst []approx.Match) ([]approx.Match, error)
}

type cursorTypist struct {
	*approx.Cursor
	length int
}

func (t *cursorTypist) start() {
	for ; t.length > 0; t.length-- {
		t.Pop()
	}
}
func (t *cursorTypist) push(c rune)                                        { t.Push(c); t.length++ }
func (t *cursorTypist) matches(dst []approx.Match) ([]approx.Match, error) { return t.Matches(dst) }

func typistNames() []string { return []string{"plain trie", "deletion-trie", "auto"} }

// typing is a typist's mean time for each keystroke, with every match listed.
type typing struct {
	micros [keystrokes]float64
	digest uint64
}

// compareKeystrokes times search as you type.
func compareKeystrokes(w workload, p *report.Page) error {
	w.queries = slices.DeleteFunc(slices.Clone(w.queries), func(q string) bool { return utf8.RuneCountInString(q) < keystrokes })
	if w.queries = w.queries[:min(len(w.queries), 100)]; len(w.queries) == 0 {
		return fmt.Errorf("no query has %d characters", keystrokes)
	}
	d, _, err := w.dictionary()
	if err != nil {
		return err
	}
	t := report.NewTable("k", "Nodes only: plain trie, µs", "`deletion-trie`", "With words: plain trie, µs", "`deletion-trie`", "`auto`")
	var all [maxDepth + 1][]typing
	for k := 1; k < len(all); k++ {
		typists, err := newTypists(d, w.words, k)
		if err != nil {
			return err
		}
		row := []float64{w.upkeep(typists[0]), w.upkeep(typists[1])}
		for i, typist := range typists {
			result, err := w.typeAll(typist)
			if err != nil {
				return err
			}
			if all[k] = append(all[k], result); result.digest != all[k][0].digest {
				return fmt.Errorf("%s at k = %d finds other words than the plain trie", typistNames()[i], k)
			}
			row = append(row, stat.Mean(result.micros[firstUseful-1:], nil))
		}
		t.Add(fmt.Sprint(k), row...)
	}
	return errors.Join(p.Fill("keystrokes", t.String()), drawPanels(p, "keystrokes", func(k int) chart { return keystrokeChart(all[k]) }))
}

func newTypists(d *approx.Dictionary, words []string, k int) ([]typist, error) {
	typists := []typist{newPlainTrie(words, k)}
	for _, name := range typistNames()[1:] {
		matcher, err := d.Matcher(name, approx.MatcherOptions{Depth: k})
		if err != nil {
			return nil, err
		}
		cursor, err := approx.NewCursor(matcher, k, approx.Levenshtein)
		if err != nil {
			return nil, err
		}
		typists = append(typists, &cursorTypist{Cursor: cursor})
	}
	return typists, nil
}

// upkeep returns the time for a keystroke to move the active nodes.
func (w workload) upkeep(t typist) float64 {
	return micros(measure.Median(w.repeat, func() {
		for _, query := range w.queries {
			t.start()
			for _, c := range []rune(query)[:heldKeystrokes] {
				t.push(c)
			}
		}
	})) / float64(len(w.queries)*heldKeystrokes)
}

// typeAll goes by the clock, as a keystroke is too short for CPU time.
func (w workload) typeAll(t typist) (result typing, err error) {
	var found []approx.Match
	for i, query := range w.queries {
		t.start()
		for n, c := range []rune(query)[:keystrokes] {
			start := time.Now()
			t.push(c)
			if found, err = t.matches(found[:0]); err != nil {
				return result, err
			}
			result.micros[n] += micros(time.Since(start)) / float64(len(w.queries))
			result.digest += digest(i*keystrokes+n, found)
		}
	}
	return result, nil
}
