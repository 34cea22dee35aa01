package approx

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// plainDistances fills the whole edit distance table, and returns the distance
// from query to word and the least to a prefix of word.
func plainDistances(query, word string, metric Metric) (whole, prefix int) {
	q, w := appendChars(nil, query), appendChars(nil, word)
	width := len(w) + 1
	table := make([]int, (len(q)+1)*width)
	for i := range len(q) + 1 {
		for j := range width {
			at := i*width + j
			if i == 0 || j == 0 {
				table[at] = i + j
				continue
			}
			table[at] = min(table[at-1], table[at-width], table[at-width-1]) + 1
			if q[i-1] == w[j-1] {
				table[at] = table[at-width-1]
			}
			if metric == OSA && i > 1 && j > 1 && q[i-1] == w[j-2] && q[i-2] == w[j-1] {
				table[at] = min(table[at], table[at-2*width-2]+1)
			}
		}
	}
	last := table[len(q)*width:]
	return last[len(w)], slices.Min(last)
}

// plainMatches returns every one of the sorted words, with its distance.
func plainMatches(words []string, query string, metric Metric) (whole, prefix []Match) {
	for id, word := range words {
		w, p := plainDistances(query, word, metric)
		whole, prefix = append(whole, Match{uint32(id), w}), append(prefix, Match{uint32(id), p})
	}
	return whole, prefix
}

func within(all []Match, k int) []Match {
	return slices.DeleteFunc(slices.Clone(all), func(m Match) bool { return m.Distance > k })
}

func byID(matches []Match) []Match {
	slices.SortFunc(matches, func(a, b Match) int { return cmp.Compare(a.ID, b.ID) })
	return matches
}

// A language makes up words that are often near one another.
type language struct {
	name              string
	alphabet          []string
	shortest, longest int
	size              int
}

func languages() []language {
	chars := func(s string) []string { return strings.Split(s, "") }
	return []language{
		{"two letters", chars("ab"), 0, 12, 700},
		{"four letters", chars("abcd"), 1, 7, 900},
		{"latin", chars("etaoinshrdlucmfwyp0189"), 1, 16, 400},
		{"cyrillic", chars("абвгдеёж"), 1, 10, 300},
		{"han", chars("日本語中文字漢東京𠮷"), 1, 3, 400},
		{"invalid bytes", []string{"a", "\x00", "\xc3", "\xa9", "é", "\xff", "\uFFFD", "\xe2\x82"}, 0, 5, 400},
		{"about 32 letters", chars("abc"), 27, 35, 40},
		{"about 64 letters", chars("abя"), 60, 70, 45},
		{"every length", chars("abc"), 10, 140, 30},
	}
}

func (l language) word(rng *rand.Rand) string {
	var word strings.Builder
	for range l.shortest + rng.IntN(l.longest-l.shortest+1) {
		word.WriteString(l.alphabet[rng.IntN(len(l.alphabet))])
	}
	return word.String()
}

// misspell makes some edits, many of them swaps, and many near the middle of
// the word or its fifth letter, where the methods cut it.
func (l language) misspell(rng *rand.Rand, word string, edits int) string {
	chars := strings.Split(word, "")
	for range edits {
		at := min(len(chars), []int{rng.IntN(len(chars) + 1), max(0, len(chars)/2-rng.IntN(2)), 4}[rng.IntN(5)%3])
		c := l.alphabet[rng.IntN(len(l.alphabet))]
		switch kind := rng.IntN(5); {
		case kind == 0 || at == len(chars):
			chars = slices.Insert(chars, at, c)
		case kind == 1:
			chars = slices.Delete(chars, at, at+1)
		case kind == 2 || at+1 == len(chars):
			chars[at] = c
		default:
			chars[at], chars[at+1] = chars[at+1], chars[at]
		}
	}
	return strings.Join(chars, "")
}

// list returns words in no order, some of them twice.
func (l language) list(rng *rand.Rand) []string {
	words := []string{l.word(rng)}
	for len(words) < l.size {
		if rng.IntN(3) == 0 {
			words = append(words, l.word(rng))
		} else {
			words = append(words, l.misspell(rng, words[rng.IntN(len(words))], rng.IntN(3)))
		}
	}
	return words
}

func distinct(words []string) []string {
	return slices.Compact(slices.Sorted(slices.Values(words)))
}

func mustBuild(t testing.TB, words ...string) *Dictionary {
	t.Helper()
	d, err := NewDictionary(words)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// rounds returns n, or a fraction of it under -short.
func rounds(n int) int {
	if testing.Short() {
		return n/8 + 1
	}
	return n
}
