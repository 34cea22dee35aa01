package approx

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func TestDistance(t *testing.T) {
	for _, c := range []struct {
		a, b             string
		osa, levenshtein int
	}{
		{"", "", 0, 0},
		{"", "abc", 3, 3},
		{"kitten", "sitting", 3, 3},
		{"bicylce", "bicycle", 1, 2},
		{"ca", "ac", 1, 2},
		{"ac", "abc", 1, 1},
		{"ca", "abc", 3, 3},
		{"молоко", "малако", 2, 2},
		{"東京", "京東", 1, 2},
		{"\xff", "\xfe", 1, 1},
		{"\xff", "\uFFFD", 1, 1},
		{strings.Repeat("x", 63) + "ab", strings.Repeat("x", 63) + "ba", 1, 2},
	} {
		if osa, lev := OSA.Distance(c.a, c.b), Levenshtein.Distance(c.a, c.b); osa != c.osa || lev != c.levenshtein {
			t.Errorf("%q, %q: osa %d and levenshtein %d, want %d and %d", c.a, c.b, osa, lev, c.osa, c.levenshtein)
		}
	}
}

func TestDistancesAgreeWithTheFullTable(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for _, l := range append(languages(), language{alphabet: []string{"a", "b", "語"}, shortest: 120, longest: 330}) {
		for round := range rounds(600) {
			a, metric := l.word(rng), Metric(round%2)
			b := l.misspell(rng, a, rng.IntN(12))
			if round%5 == 0 {
				b = l.word(rng)
			}
			whole, prefix := plainDistances(a, b, metric)
			if got := metric.Distance(a, b); got != whole {
				t.Fatalf("%v(%q, %q) = %d, want %d", metric, a, b, got, whole)
			}
			var p pattern
			p.set(a, metric)
			for _, limit := range []int{0, max(prefix-1, 0), prefix, whole - 1, whole, whole + 1} {
				if got, ok := metric.Within(a, b, limit); ok != (whole <= limit) || ok && got != whole {
					t.Fatalf("%v(%q, %q) within %d = %d, %t; it is %d", metric, a, b, limit, got, ok, whole)
				}
				if got := p.prefixDistance(b, limit); min(got, limit+1) != min(prefix, limit+1) {
					t.Fatalf("%v from %q to a prefix of %q within %d = %d; it is %d", metric, a, b, limit, got, prefix)
				}
			}
		}
	}
}
