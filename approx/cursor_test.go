package approx

import (
	"math/rand/v2"
	"slices"
	"testing"
	"unicode/utf8"
)

func mustTrie(t *testing.T, d *Dictionary, depth int) *DeletionTrie {
	t.Helper()
	m, err := d.Matcher("deletion-trie", depth)
	if err != nil {
		t.Fatal(err)
	}
	return m.(*DeletionTrie)
}

func TestCursorAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 0))
	for _, l := range languages()[:5] {
		words := distinct(l.list(rng))
		for round := range rounds(24) {
			k, metric := (round+1)%4, Metric(rng.IntN(2))
			cursor, err := mustTrie(t, mustBuild(t, words...), k+rng.IntN(2)).Cursor(k, metric)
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

func TestCursorIsBoundByTheDepth(t *testing.T) {
	if _, err := mustTrie(t, mustBuild(t, "a"), 1).Cursor(2, OSA); err == nil {
		t.Error("a trie for one edit gave a cursor for two")
	}
}
