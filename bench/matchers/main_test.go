package main

import (
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nearword/nearword/bench/internal/report"
)

// The experiments check every method's answers as they go, so this also tests
// the plain trie and the use of vellum.
func TestExperimentsFillThePage(t *testing.T) {
	rng, w := rand.New(rand.NewPCG(1, 0)), workload{repeat: time.Millisecond}
	for range 400 {
		word := make([]byte, 2+rng.IntN(10))
		for i := range word {
			word[i] = "abc"[rng.IntN(3)]
		}
		w.words = append(w.words, string(word))
	}
	w.queries, w.words = w.words[:30], slices.Compact(slices.Sorted(slices.Values(w.words)))
	dir, blank := t.TempDir(), ""
	for _, e := range experiments() {
		blank += "<!-- " + e.name + " -->\nstale\n<!-- end -->\nprose\n"
	}
	path := filepath.Join(dir, "page.md")
	if err := os.WriteFile(path, []byte(blank), 0o644); err != nil {
		t.Fatal(err)
	}
	p, err := report.Open(path, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range experiments() {
		if err := e.run(w, p); err != nil {
			t.Fatal(e.name, err)
		}
	}
	text, err := os.ReadFile(path)
	if got := string(text); err != nil || strings.Contains(got, "stale") || strings.Count(got, "prose") != 4 || strings.Count(got, "| `sketch` |") != 3 {
		t.Errorf("%v\n%s", err, got)
	}
	if plots, _ := filepath.Glob(filepath.Join(dir, "page-*.svg")); len(plots) != 3 {
		t.Errorf("the plots are %q", plots)
	}
}

func TestExponent(t *testing.T) {
	series := []result{{words: 100}, {words: 400}, {words: 1600}}
	if got := exponent(series, func(r result) float64 { return 3 * math.Sqrt(float64(r.words)) }); got != 0.5 {
		t.Errorf("a square root grows with the exponent %v", got)
	}
}
