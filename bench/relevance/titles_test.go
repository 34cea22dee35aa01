package main

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/bench/internal/english"
	"github.com/nearword/nearword/eval"
)

func itemsTitled(names ...string) (items []item) {
	for i, name := range names {
		items = append(items, item{id: string(rune('a' + i)), title: name})
	}
	return items
}

// queriesFor returns every query that many tries make of a title.
func queriesFor(t *testing.T, all titles, spoil damage, title string) []string {
	random, seen := rand.New(rand.NewPCG(1, 2)), map[string]bool{}
	for range 300 {
		query, err := spoil(all, title, random)
		if err != nil {
			t.Fatal(err)
		}
		seen[query] = true
	}
	delete(seen, "")
	return slices.Sorted(maps.Keys(seen))
}

func TestRespacing(t *testing.T) {
	got := queriesFor(t, titles{}, titles.respaced, typed("L'Été: Amélie"))
	if want := []string{"lété am élie", "lété amé lie", "lété amél ie", "létéamélie"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnUnfinishedQueryKeepsItsTypoAndIsNotAmbiguous(t *testing.T) {
	all := newTitles(itemsTitled("Dark Waters", "Dark Watch", "Dark Watts", "Dark Watney"))
	queries := queriesFor(t, all, titles.unfinished, "dark waters")
	if len(queries) < 50 {
		t.Fatalf("only %q", queries)
	}
	for _, query := range queries {
		first, last, _ := strings.Cut(query, " ")
		if strings.HasPrefix("dark waters", query) || first != "dark" && last != "wate" && last != "water" {
			t.Errorf("%q", query)
		}
	}
}

func TestEveryDocumentWithTheTitleIsRight(t *testing.T) {
	all := newTitles(itemsTitled("Hamlet", "Up", "HAMLET!", "a b c d e f goodbye", "ab cde", "abcde"))
	made, err := all.topics(titles.respaced, 1, 10)
	if err != nil || len(made.topics) != 1 || made.wanted["1"] != "hamlet" {
		t.Fatalf("got %v, %v", made, err)
	}
	for id, want := range map[string]bool{"a": true, "b": false, "c": true} {
		if _, got := made.judgements.Grade("1", id); got != want {
			t.Errorf("document %s judged: %v", id, got)
		}
	}
}

func TestAMisspellingThatIsAHeadwordIsLeftOut(t *testing.T) {
	pairs := []english.Misspelling{{Wrong: "wich", Right: "which"}, {Wrong: "whcih", Right: "which"}, {Wrong: "teh", Right: "the"}}
	got := sampleHeadwords(itemsTitled("Which", "Wich"), pairs, 1, 10).topics
	if want := []eval.Topic{{ID: "1", Text: "whcih"}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
