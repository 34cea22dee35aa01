package main

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/nearword/nearword/bench/internal/english"
	"github.com/nearword/nearword/bench/internal/gcide"
)

// zipfDocuments have words whose frequencies follow Zipf's law, so that their
// vocabulary follows Heaps'.
func zipfDocuments(n int) (documents []gcide.Document) {
	ranks := rand.NewZipf(rand.New(rand.NewPCG(2, 0)), 1.5, 1, 1<<40)
	for i := range n {
		words := make([]string, 30)
		for j := range words {
			spelling := rand.New(rand.NewPCG(ranks.Uint64(), 0))
			for range 8 {
				words[j] += string(rune('a' + spelling.IntN(26)))
			}
		}
		documents = append(documents, gcide.Document{ID: strconv.Itoa(i), Title: words[0], Body: strings.Join(words, " ") + "."})
	}
	return documents
}

func TestGrownVocabularyIsThatOfMoreText(t *testing.T) {
	more := zipfDocuments(5000)
	grown := slices.Collect(grow(more[:500], 10))
	if len(grown) != len(more) || !slices.Equal(grown[:500], more[:500]) || grown[4999].ID != "4999" {
		t.Fatalf("%d documents, the last %v", len(grown), grown[len(grown)-1])
	}
	if got, want := len(countWords(grown)), len(countWords(more)); math.Abs(float64(got)/float64(want)-1) > 0.15 {
		t.Errorf("%d distinct words, where ten times the text has %d", got, want)
	}
}

func TestQueriesAreSeededAndComeFromTheDocuments(t *testing.T) {
	documents := zipfDocuments(50)
	pairs := []english.Misspelling{{Wrong: "usable", Right: documents[0].Title}, {Wrong: "unusable", Right: "absent"}}
	sets := newSampler(documents, pairs).sets(20)
	if !reflect.DeepEqual(sets, newSampler(documents, pairs).sets(20)) {
		t.Error("two draws differ")
	}
	for name, fits := range map[string]func(body string, words []string) bool{
		"phrase": func(body string, words []string) bool { return strings.Contains(body, strings.Join(words, " ")) },
		"prefix": func(body string, words []string) bool { return strings.Contains(" "+body, " "+words[0]) },
		"all": func(body string, words []string) bool {
			return words[0] != words[1] && strings.Contains(body, words[0]) && strings.Contains(body, words[1])
		},
		"typos": func(body string, words []string) bool {
			return words[0] == "usable" && strings.Contains(body, pairs[0].Right) && strings.Contains(body, words[1])
		},
	} {
		if len(sets[name]) != 20 {
			t.Errorf("%s has %d queries", name, len(sets[name]))
		}
		for _, q := range sets[name] {
			if !slices.ContainsFunc(documents, func(d gcide.Document) bool { return fits(d.Body, strings.Fields(q)) }) {
				t.Errorf("no document fits the %s query %q", name, q)
			}
		}
	}
}
