package main

import (
	"fmt"
	"time"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/bench/internal/measure"
)

// A trial is one matcher's mean cost for a look-up.
type trial struct {
	micros                       float64
	examined, distances, matches float64
	digest                       uint64 // of which words answered which query
}

// try looks up every query in the manner of q.
func (w workload) try(m approx.Matcher, q approx.Query) (t trial, err error) {
	var work approx.Work
	var found []approx.Match
	pass := func() {
		work, t.matches, t.digest, q.Work = approx.Work{}, 0, 0, &work
		for i := 0; i < len(w.queries) && err == nil; i++ {
			q.Word = w.queries[i]
			found, err = m.Match(found[:0], q)
			t.matches += float64(len(found))
			t.digest += digest(i, found)
		}
	}
	spent, n := measure.Median(w.repeat, pass), float64(len(w.queries))
	t.micros, t.matches = micros(spent)/n, t.matches/n
	t.examined, t.distances = float64(work.Candidates)/n, float64(work.Distances)/n
	return t, err
}

// digest does not depend on the order of the matches.
func digest(query int, matches []approx.Match) (sum uint64) {
	for _, m := range matches {
		x := (uint64(query+1)<<32 | uint64(m.ID)) * 0x9E3779B97F4A7C15
		sum += x ^ x>>29
	}
	return sum
}

// agree refuses to report the speed of a wrong answer.
func (t trial) agree(reference trial, name string, k int) error {
	if t.digest != reference.digest {
		return fmt.Errorf("%s at k = %d finds other words than the reference: %g a query against %g", name, k, t.matches, reference.matches)
	}
	return nil
}

// A build is what it took to make a matcher.
type build struct{ seconds, bytesPerWord float64 }

func (w workload) build(construct func() (approx.Matcher, error)) (m approx.Matcher, b build, err error) {
	before := measure.Heap()
	b.seconds = measure.CPU(func() { m, err = construct() }).Seconds()
	b.bytesPerWord = float64(measure.Heap()-before) / float64(len(w.words))
	return m, b, err
}

func (w workload) dictionary() (*approx.Dictionary, build, error) {
	m, b, err := w.build(func() (approx.Matcher, error) { return approx.NewDictionary(w.words) })
	return m.(*approx.Dictionary), b, err
}

func micros(d time.Duration) float64 { return d.Seconds() * 1e6 }
