package approx

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func allMatchers(t *testing.T, d *Dictionary, depth int) map[string]Matcher {
	t.Helper()
	matchers := map[string]Matcher{}
	for _, name := range MatcherNames() {
		m, err := d.Matcher(name, depth)
		if err != nil {
			t.Fatal(err)
		}
		matchers[name] = m
	}
	return matchers
}

func TestEveryMatcherAgreesWithBruteForce(t *testing.T) {
	for i, l := range languages() {
		t.Run(l.name, func(t *testing.T) {
			t.Parallel()
			rng := rand.New(rand.NewPCG(1, uint64(i)))
			list := l.list(rng)
			d, words := mustBuild(t, list...), distinct(list)
			for depth := range 4 {
				matchers := allMatchers(t, d, depth)
				for round := range rounds(4 + 8*depth) {
					word := l.misspell(rng, words[rng.IntN(len(words))], rng.IntN(depth+2))
					if round == 1 {
						word = word[:min(len(word), depth)]
					}
					checkWord(t, matchers, words, word, []int{0, 1, 2, 3, 4 + round%5})
				}
			}
		})
	}
}

// checkWord tries every kind of query for one word.
func checkWord(t *testing.T, matchers map[string]Matcher, words []string, word string, distances []int) {
	t.Helper()
	for _, metric := range []Metric{OSA, Levenshtein} {
		whole, prefixes := plainMatches(words, word, metric)
		for _, k := range distances {
			for prefix, want := range map[bool][]Match{false: within(whole, k), true: within(prefixes, k)} {
				q := Query{Word: word, Distance: k, Metric: metric, Prefix: prefix}
				for name, m := range matchers {
					got, err := m.Match(nil, q)
					if err != nil || !slices.Equal(byID(got), want) {
						t.Fatalf("%s: %#v\n got %v, %v\nwant %v", name, q, got, err, want)
					}
				}
			}
		}
	}
}
