package invertedindex

import (
	"slices"
	"testing"
)

// settle applies a policy to weights until it is content, and returns the bytes written.
func settle(t *testing.T, segments []weight, choose policy, budget int64) (_ []weight, written int64) {
	for from, to := choose(segments, budget); from < to; from, to = choose(segments, budget) {
		var merged weight
		for _, seg := range segments[from:to] {
			merged.bytes += seg.bytes
			merged.cost += seg.cost
		}
		if merged.cost > budget && to-from > 1 {
			t.Fatalf("merging %v passes the budget of %d", segments[from:to], budget)
		}
		segments, written = slices.Replace(segments, from, to, merged), written+merged.bytes
	}
	return segments, written
}

func TestTiersStayFewAndCheap(t *testing.T) {
	const commits, size, budget = 100_000, 1000, 192 << 20
	var (
		segments []weight
		total    int64
	)
	for range commits {
		var written int64
		segments, written = settle(t, append(segments, weight{bytes: size, cost: 3 * size}), tiered, budget)
		total += written
		if len(segments) > 10 {
			t.Fatalf("there are %d segments: %v", len(segments), segments)
		}
	}
	if perCommit := total / commits; perCommit > floorBytes+30*size {
		t.Errorf("merges wrote %d bytes for each commit", perCommit)
	}
}

func TestPolicies(t *testing.T) {
	const mb = 1 << 20
	large, small := weight{bytes: 40 * mb, cost: 40}, weight{bytes: mb, cost: 1}
	for name, c := range map[string]struct {
		segments         []weight
		tiered, thorough int // the segments that each leaves
	}{
		"nothing":           {nil, 0, 0},
		"far apart":         {[]weight{{bytes: 9 * mb, cost: 9}, small}, 2, 1},
		"near":              {[]weight{{bytes: 8 * mb, cost: 8}, small}, 1, 1},
		"the top tier":      {[]weight{large, large, large}, 3, 2},
		"behind a top tier": {[]weight{small, small, large, small}, 3, 1},
	} {
		background, _ := settle(t, slices.Clone(c.segments), tiered, 100)
		compacted, _ := settle(t, slices.Clone(c.segments), thorough, 100)
		if len(background) != c.tiered || len(compacted) != c.thorough {
			t.Errorf("%s: %d and %d segments are left, want %d and %d", name, len(background), len(compacted), c.tiered, c.thorough)
		}
	}
	for deleted, want := range map[float64]int{0.2: 0, 0.3: 1} {
		if _, to := tiered([]weight{{bytes: mb, cost: 500, deleted: deleted}}, 100); to != want {
			t.Errorf("with %v deleted, %d segments are rewritten", deleted, to)
		}
	}
}
