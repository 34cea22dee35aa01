package main

import (
	"context"
	"os"
	"testing"
)

// TestTheDefaultRankingKeepsItsFloor fails if a change makes the ranking worse on
// any of the public collections. Each floor is about .005 under today's figure, so
// raise it when the ranking improves.
func TestTheDefaultRankingKeepsItsFloor(t *testing.T) {
	data := os.Getenv("NEARWORD_TESTDATA")
	if data == "" {
		t.Skip("NEARWORD_TESTDATA does not name the folder of public collections")
	}
	floors := map[string][]float64{ // for each of the row's collections
		"clean":        {.396, .520, .447, .330, .695},
		"misspelt":     {.396, .506, .448, .320, .690},
		"film-typo":    {.991},
		"film-typing":  {.938},
		"film-spacing": {.993},
		"book-typo":    {.991},
		"book-typing":  {.964},
		"popular":      {.66},
		"book-spacing": {.995},
	}
	b := newBench(settings{data: data, seed: 1, seeds: 1, count: 1000})
	t.Cleanup(func() {
		if err := b.close(); err != nil {
			t.Error(err)
		}
	})
	for _, r := range allRows() {
		// GCIDE and the real misspellings would have to be downloaded.
		if floors[r.name] == nil {
			continue
		}
		if r.name == "misspelt" {
			r.topics = func(ctx context.Context, s settings, c collection, _ []item) (task, error) {
				return spoilTopics(ctx, s, c, nil)
			}
		}
		t.Run(r.name, func(t *testing.T) {
			got, err := b.measure(t.Context(), r)
			if err != nil {
				t.Fatal(err)
			}
			for i, c := range r.collections {
				score, floor := mean(got.nearword[i]), floors[r.name][i]
				t.Logf("%s: %.4f", c.name, score)
				if score < floor {
					t.Errorf("%s on %s is %.4f, under its floor of %.3f", r.measure, c.name, score, floor)
				}
			}
		})
	}
}
