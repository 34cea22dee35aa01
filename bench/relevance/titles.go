package main

import (
	"maps"
	"math/rand/v2"
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/nearword/nearword/eval"
)

// titles are those of a catalogue, as someone would type them.
type titles struct {
	ids    map[string][]string // of the documents that have each
	sorted []string
}

func newTitles(items []item) titles {
	ids := map[string][]string{}
	for _, it := range items {
		ids[typed(it.title)] = append(ids[typed(it.title)], it.id)
	}
	return titles{ids, slices.Sorted(maps.Keys(ids))}
}

// typed returns a title in lower case, without apostrophes, and with spaces for
// its other punctuation.
func typed(title string) string {
	title = strings.NewReplacer("'", "", "’", "").Replace(strings.ToLower(norm.NFC.String(title)))
	return strings.Join(strings.FieldsFunc(title, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.N) }), " ")
}

// A damage turns a title into a query, or into "" if the title does not suit it.
type damage func(t titles, title string, random *rand.Rand) (string, error)

// topics damages the first count titles that suit, in an order that the seed
// shuffles. It skips a query that is another title.
// All documents with the title are right.
func (t titles) topics(spoil damage, seed uint64, count int) (task, error) {
	random := rand.New(rand.NewPCG(seed, 0))
	made := newKnownItemTask()
	for _, i := range random.Perm(len(t.sorted)) {
		title := t.sorted[i]
		if !suits(title) {
			continue
		}
		query, err := spoil(t, title, random)
		if err != nil {
			return task{}, err
		}
		if query != "" && t.ids[query] == nil {
			made.add(query, title, t.ids[title])
		}
		if len(made.topics) == count {
			break
		}
	}
	return made, nil
}

// suits reports whether a title has up to six words and at least five letters.
func suits(title string) bool { return len(strings.Fields(title)) <= 6 && letters(title) >= 5 }

func letters(text string) int {
	n := 0
	for _, r := range text {
		if unicode.IsLetter(r) {
			n++
		}
	}
	return n
}

// withTypo makes one typo in a word of four or more letters.
func (titles) withTypo(title string, random *rand.Rand) (string, error) {
	topics, changed, err := eval.Misspell([]eval.Topic{{Text: title}}, eval.TypoOptions{Seed: random.Uint64(), Words: 1})
	if changed == 0 {
		return "", err
	}
	return topics[0].Text, nil
}

// unfinished makes a typo and stops typing after it, three or more letters into
// the last word, at a point where at most three titles could still be meant.
func (t titles) unfinished(title string, random *rand.Rand) (string, error) {
	typo, err := t.withTypo(title, random)
	lastWord := []rune(typo[strings.LastIndexByte(typo, ' ')+1:])
	var queries []string
	for kept := 3; kept < len(lastWord); kept++ {
		untyped := string(lastWord[kept:])
		query := strings.TrimSuffix(typo, untyped)
		meant, restIsRight := strings.CutSuffix(title, untyped)
		if restIsRight && !strings.HasPrefix(title, query) && t.startingWith(meant) <= 3 {
			queries = append(queries, query)
		}
	}
	return pick(queries, random), err
}

func (t titles) startingWith(prefix string) int {
	rest := t.sorted[sort.SearchStrings(t.sorted, prefix):]
	return sort.Search(len(rest), func(i int) bool { return !strings.HasPrefix(rest[i], prefix) })
}

// respaced drops a space or, as often, splits a word of six or more letters
// into parts of two or more.
func (titles) respaced(title string, random *rand.Rand) (string, error) {
	var joins, splits []string
	start := 0
	for _, word := range strings.Fields(title) {
		if start > 0 {
			joins = append(joins, title[:start-1]+title[start:])
		}
		if n := utf8.RuneCountInString(word); n >= 6 && letters(word) == n {
			for k := 2; k <= n-2; k++ {
				at := start + len(string([]rune(word)[:k]))
				splits = append(splits, title[:at]+" "+title[at:])
			}
		}
		start += len(word) + 1
	}
	if len(joins) == 0 || len(splits) > 0 && random.IntN(2) == 0 {
		return pick(splits, random), nil
	}
	return pick(joins, random), nil
}

func pick(queries []string, random *rand.Rand) string {
	if len(queries) == 0 {
		return ""
	}
	return queries[random.IntN(len(queries))]
}
