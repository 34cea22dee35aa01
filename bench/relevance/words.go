package main

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// rareDocuments is the most documents that hold a rare word.
const rareDocuments = 10

// A concordance tells which documents of a catalogue hold which words. It shares no
// code with the engine, so that it can judge queries that have no typo.
type concordance struct {
	everyday map[string]bool     // words of the dictionary, held or not
	holders  map[string][]string // the ids of the documents that hold each word
	pairs    map[string]bool     // two everyday words that stand side by side somewhere
}

func newConcordance(items []item, everyday map[string]bool) (*concordance, error) {
	c := &concordance{everyday: everyday, holders: map[string][]string{}, pairs: map[string]bool{}}
	for _, it := range items {
		record, err := it.fields()
		if err != nil {
			return nil, err
		}
		for name := range record {
			c.add(it.id, plainWords(record.text(name)))
		}
	}
	return c, nil
}

// add notes the words of one of a document's fields.
func (c *concordance) add(id string, words []string) {
	for i, word := range words {
		if ids := c.holders[word]; len(ids) == 0 || ids[len(ids)-1] != id {
			c.holders[word] = append(ids, id)
		}
		if i > 0 && words[i-1] != word && c.everyday[words[i-1]] && c.everyday[word] {
			c.pairs[words[i-1]+" "+word] = true
		}
	}
}

// plainWords returns the runs of letters and digits in a text, in lower case and
// without accents.
func plainWords(text string) []string {
	text = strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N) })
}

// holdingAll returns the documents that hold each word of a query, or a regular
// inflection of it.
func (c *concordance) holdingAll(query string) (ids []string) {
	words, held := strings.Fields(query), map[string]int{}
	for i, word := range words {
		for _, form := range inflections(word) {
			for _, id := range c.holders[form] {
				if held[id] == i {
					held[id]++
				}
			}
		}
	}
	for id, count := range held {
		if count == len(words) {
			ids = append(ids, id)
		}
	}
	return ids
}

// inflections returns a word with its regular plural, past and -ing forms. It also
// returns many strings that are no words, which no document holds.
func inflections(word string) (forms []string) {
	bases := []string{word}
	for _, ending := range []string{"s", "es", "ed", "ing"} {
		if base, ok := strings.CutSuffix(word, ending); ok && base != "" {
			bases = append(bases, base, base+"e")
		}
	}
	if strings.HasSuffix(word, "ies") || strings.HasSuffix(word, "ied") {
		bases = append(bases, word[:len(word)-3]+"y")
	}
	for _, base := range bases {
		head, last := base[:len(base)-1], base[len(base)-1:]
		for _, ending := range []string{"", "s", "es", "d", "ed", "ing", last + "ed", last + "ing"} {
			forms = append(forms, base+ending)
		}
		if last == "e" || last == "y" {
			forms = append(forms, head+"ing", head+"ies", head+"ied")
		}
	}
	return forms
}

func (c *concordance) rareWords() []string {
	return c.everydayWords(func(word string) bool { return len(c.holders[word]) > 0 && len(c.holders[word]) <= rareDocuments })
}

func (c *concordance) commonWords() []string {
	return c.everydayWords(func(word string) bool { return len(c.holders[word]) > rareDocuments })
}

func (c *concordance) wordPairs() []string { return slices.Sorted(maps.Keys(c.pairs)) }

// absentWords returns the everyday words of which the catalogue has no form. No word
// of the catalogue even starts like one, up to its last three letters.
func (c *concordance) absentWords() []string {
	held := slices.Sorted(maps.Keys(c.holders))
	return c.everydayWords(func(word string) bool {
		start := word[:max(4, len(word)-3)]
		next, _ := slices.BinarySearch(held, start)
		return (next == len(held) || !strings.HasPrefix(held[next], start)) && len(c.holdingAll(word)) == 0
	})
}

func (c *concordance) everydayWords(keep func(word string) bool) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(c.everyday)), func(word string) bool { return !keep(word) })
}

// readEverydayWords returns the words of four to nine letters among the 20,000
// commonest in English, less the first 300, which say little.
func readEverydayWords(s settings) (map[string]bool, error) {
	const skipped, commonest = 300, 20_000
	path, err := s.path("spelling/frequency_dictionary_en_82_765.txt")
	if err != nil {
		return nil, err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(string(text), "\n")
	if len(lines) < commonest {
		return nil, fmt.Errorf("%s has %d lines, and should have a line for each of %d words or more", path, len(lines), commonest)
	}
	everyday := map[string]bool{}
	for _, line := range lines[skipped:commonest] {
		if word, _, _ := strings.Cut(line, " "); len(word) >= 4 && len(word) <= 9 {
			everyday[word] = true
		}
	}
	return everyday, nil
}

// wordTopics samples correctly typed queries. Every document that holds their words is right.
func wordTopics(queriesOf func(*concordance) []string) func(context.Context, settings, collection, []item) (task, error) {
	var c *concordance // made once for all seeds, as a row has one catalogue
	return func(_ context.Context, s settings, _ collection, items []item) (task, error) {
		if c == nil {
			everyday, err := readEverydayWords(s)
			if err != nil {
				return task{}, err
			}
			if c, err = newConcordance(items, everyday); err != nil {
				return task{}, err
			}
		}
		t := newKnownItemTask()
		for _, query := range sample(queriesOf(c), s) {
			t.add(query, query, c.holdingAll(query))
		}
		return t, nil
	}
}

// sample shuffles queries by the seed, and returns as many as a task has.
func sample(queries []string, s settings) []string {
	rand.New(rand.NewPCG(s.seed, 0)).Shuffle(len(queries), func(i, j int) { queries[i], queries[j] = queries[j], queries[i] })
	return queries[:min(len(queries), s.count)]
}
