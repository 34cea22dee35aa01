package approx

import (
	"math/rand/v2"
	"slices"
	"testing"
	"unicode/utf8"
)

func TestCursorAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 0))
	for _, l := range languages()[:5] {
		words := distinct(l.list(rng))
		d := mustBuild(t, words...)
		for round := range rounds(32) {
			k, metric := (round+1)%4, Metric(rng.IntN(2))
			name, depth := "deletion-trie", max(1, k-1+rng.IntN(3))
			if round%5 == 4 {
				name = "auto"
			}
			matcher, err := d.Matcher(name, MatcherOptions{Depth: depth})
			if err != nil {
				t.Fatal(err)
			}
			cursor, err := NewCursor(matcher, k, metric)
			if err != nil {
				t.Fatal(err)
			}
			cursor.Pop()
			typed, rest := "", l.misspell(rng, words[rng.IntN(len(words))], k)+l.word(rng)
			for _, c := range rest {
				cursor.Push(c)
				typed += string(c)
				if rng.IntN(6) == 0 {
					cursor.Pop()
					typed = typed[:len(typed)-utf8.RuneLen(c)]
				}
				if rng.IntN(4) == 0 {
					continue
				}
				_, all := plainMatches(words, typed, metric)
				if got, err := cursor.Matches(nil); err != nil || !slices.Equal(byID(got), within(all, k)) {
					t.Fatalf("%q within %d by %v:\n got %v, %v\nwant %v", typed, k, metric, got, err, within(all, k))
				}
			}
		}
	}
}

func TestCursorRefusesWhatAQueryDoes(t *testing.T) {
	if _, err := NewCursor(mustBuild(t, "a"), MaxDistance+1, OSA); err == nil {
		t.Error("there is a cursor past the greatest distance")
	}
}
