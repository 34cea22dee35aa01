package main

import (
	"bytes"
	"errors"
	"fmt"
	"runtime"

	"github.com/blevesearch/vellum"
	"github.com/blevesearch/vellum/levenshtein"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/bench/internal/measure"
	"github.com/nearword/nearword/bench/internal/report"
)

// comparePeer sets auto against vellum, the dictionary that Bleve searches.
func comparePeer(w workload, p *report.Page) error {
	auto, autoBuild, err := w.dictionary()
	if err != nil {
		return err
	}
	fst, fstBuild, err := w.build(func() (approx.Matcher, error) { return newTransducer(w.words) })
	if err != nil {
		return err
	}
	// vellum makes much garbage. It should not pay for marking our list of words.
	size := len(w.words)
	w.words = nil
	runtime.GC()
	t := report.NewTable("k", "Matches", "vellum, µs", "`auto`, µs", "Times as fast", "`auto` with `osa`, µs")
	for k := 1; k <= 3; k++ {
		if fst.(*transducer).automata, err = levenshtein.NewLevenshteinAutomatonBuilder(uint8(k), false); err != nil {
			return err
		}
		var theirs, ours, osa trial
		for range 3 { // in turns, so that a busy moment does not fall on one side
			a, errA := w.try(fst, approx.Query{Distance: k})
			b, errB := w.try(auto, approx.Query{Distance: k, Metric: approx.Levenshtein})
			c, errC := w.try(auto, approx.Query{Distance: k})
			if err := errors.Join(errA, errB, errC, b.agree(a, "auto", k)); err != nil {
				return err
			}
			theirs, ours, osa = quicker(theirs, a), quicker(ours, b), quicker(osa, c)
		}
		t.Add(fmt.Sprint(k), ours.matches, theirs.micros, ours.micros, theirs.micros/ours.micros, osa.micros)
	}
	return p.Fill("peer", fmt.Sprintf("%s\n`auto` takes %s bytes a word, text included, and %s s to build; vellum takes %s bytes and %s s.\n"+
		"Measured with %s words and %s queries on %s.\n", t,
		report.Figure(autoBuild.bytesPerWord), report.Figure(autoBuild.seconds), report.Figure(fstBuild.bytesPerWord), report.Figure(fstBuild.seconds),
		report.Grouped(size), report.Grouped(len(w.queries)), measure.Machine()))
}

func quicker(best, next trial) trial {
	if best.micros == 0 || next.micros < best.micros {
		return next
	}
	return best
}

// A transducer is vellum as a matcher. It reports no distances.
type transducer struct {
	fst      *vellum.FST
	automata *levenshtein.LevenshteinAutomatonBuilder
}

func newTransducer(words []string) (approx.Matcher, error) {
	var stored bytes.Buffer
	builder, err := vellum.New(&stored, nil)
	for id := 0; id < len(words) && err == nil; id++ {
		err = builder.Insert([]byte(words[id]), uint64(id))
	}
	if err != nil {
		return nil, err
	}
	if err := builder.Close(); err != nil {
		return nil, err
	}
	fst, err := vellum.Load(bytes.Clone(stored.Bytes()))
	return &transducer{fst: fst}, err
}

func (t *transducer) Match(dst []approx.Match, q approx.Query) ([]approx.Match, error) {
	automaton, err := t.automata.BuildDfa(q.Word, uint8(q.Distance))
	if err != nil {
		return dst, err
	}
	words, err := t.fst.Search(automaton, nil, nil)
	for ; err == nil; err = words.Next() {
		_, id := words.Current()
		dst = append(dst, approx.Match{ID: uint32(id)})
	}
	if errors.Is(err, vellum.ErrIteratorDone) {
		err = nil
	}
	return dst, err
}
