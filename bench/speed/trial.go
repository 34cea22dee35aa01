//go:build linux

package main

import (
	"log"
	"slices"
	"time"
)

// roundTime is the least for which a trial runs in a round.
const roundTime = 200 * time.Millisecond

// A trial is one set of queries on one searcher.
type trial struct {
	searcher *searcher
	kind     string
	queries  []string

	hits               series   // of each query
	means, p99s, rates series   // of each round
	byQuery            []series // each query's first time in each round
}

// runTrials counts hits, which also warms the searchers, and then times every
// trial once in each round. Trials that are compared should be neighbours.
func (b *bench) runTrials(trials []*trial) (err error) {
	log.Print("Counting hits and warming up")
	for _, t := range trials {
		if t.hits, err = t.searcher.Count(t.kind, t.queries); err != nil {
			return err
		}
		t.byQuery = make([]series, len(t.queries))
	}
	lucene := slices.DeleteFunc(slices.Clone(trials), func(t *trial) bool { return t.searcher.engine.name != "lucene" })
	if err := warmJava(lucene); err != nil {
		return err
	}
	order := slices.Clone(trials)
	for round := range b.rounds {
		log.Printf("Round %d of %d", round+1, b.rounds)
		for _, t := range order {
			if err := t.runRound(b.cpu); err != nil {
				return err
			}
		}
		slices.Reverse(order) // so that no engine always follows the same one
	}
	return nil
}

func (t *trial) runRound(byCPU bool) error {
	micros, rate, err := t.searcher.passes(t.kind, t.queries, byCPU)
	if err != nil {
		return err
	}
	t.means, t.p99s, t.rates = append(t.means, micros.mean()), append(t.p99s, micros.p99()), append(t.rates, rate)
	for i := range t.queries {
		t.byQuery[i] = append(t.byQuery[i], micros[i])
	}
	return nil
}

// slowest returns the query with the greatest median time.
func (t *trial) slowest() (query string, micros float64) {
	for i, times := range t.byQuery {
		if median := times.median(); median > micros {
			query, micros = t.queries[i], median
		}
	}
	return query, micros
}

// emptyShare returns the percentage of queries that find nothing.
func (t *trial) emptyShare() float64 {
	found := slices.DeleteFunc(slices.Clone(t.hits), func(hits float64) bool { return hits == 0 })
	return 100 * float64(len(t.hits)-len(found)) / float64(len(t.hits))
}
