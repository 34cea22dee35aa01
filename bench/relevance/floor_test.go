package main

import (
	"context"
	"os"
	"testing"
)

// TestTheDefaultRankingKeepsItsFloor fails if a change makes the ranking worse on
// any of the public collections. Each floor is about .005 worse than today's figure, so
// tighten it when the ranking improves.
func TestTheDefaultRankingKeepsItsFloor(t *testing.T) {
	data := os.Getenv("NEARWORD_TESTDATA")
	if data == "" {
		t.Skip("NEARWORD_TESTDATA does not name the folder of public collections")
	}
	floors := map[string][]float64{ // for each of the row's collections
		"clean":             {.396, .513, .450, .330, .695},
		"misspelt":          {.396, .509, .441, .323, .686},
		"film-typo":         {.991},
		"film-typing":       {.935},
		"film-spacing":      {.993},
		"book-typo":         {.991},
		"book-typing":       {.964},
		"book-spacing":      {.995},
		"typed-film-rare":   {.985},
		"typed-film-common": {.990},
		"typed-film-pair":   {.988},
		"typed-book-rare":   {.991},
		"typed-book-common": {.989},
		"typed-book-pair":   {.990},
		"absent-film-word":  {.147},
		"absent-book-word":  {.076},
		"absent-film-title": {.088},
		"suggest-film":      {.949},
		"suggest-book":      {.967},
		"popular":           {.688},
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
				worse := score < floor
				if r.check != nil && r.check.unwanted {
					worse = score > floor
				}
				if worse {
					t.Errorf("%s on %s is %.4f, which is worse than %.3f", r.name, c.name, score, floor)
				}
			}
		})
	}
}
