package main

import (
	"context"
	"slices"
	"testing"

	"github.com/nearword/nearword"
)

func TestAConcordanceJudgesCorrectlyTypedWords(t *testing.T) {
	everyday := map[string]bool{}
	for _, word := range []string{"white", "whale", "cafe", "story", "harpoon", "harbours", "universe", "whaling"} {
		everyday[word] = true
	}
	c, err := newConcordance([]item{
		{id: "1", content: fields{"title": "The White Whale", "body": "A café story"}},
		{id: "2", content: fields{"title": "Whales", "body": "Stories of a university"}},
		{id: "3", content: fields{"title": "While", "body": "A white harbour"}},
	}, everyday)
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		name      string
		got, want []string
	}{
		{"rare words", c.rareWords(), []string{"cafe", "story", "whale", "white"}},
		{"common words", c.commonWords(), nil},
		{"pairs", c.wordPairs(), []string{"cafe story", "white whale"}},
		{"absent words", c.absentWords(), []string{"harpoon"}},
		{"holders of a word", c.holdingAll("story"), []string{"1", "2"}},
		{"holders of a pair", c.holdingAll("white whale"), []string{"1"}},
	} {
		if slices.Sort(test.got); !slices.Equal(test.got, test.want) {
			t.Errorf("%s: got %q, want %q", test.name, test.got, test.want)
		}
	}
}

func TestACheckCountsAnswersAndListsTheFailures(t *testing.T) {
	b := newBench(settings{})
	defer b.close()
	l, err := b.load(t.Context(), collectionOf(item{"1", "Winter Harbour", fields{"title": "Winter Harbour"}}))
	if err != nil {
		t.Fatal(err)
	}
	queries := newKnownItemTask()
	for _, query := range []string{"winter", "zebra", "quartz", "violin"} {
		queries.add(query, query, nil)
	}
	r := result{row: row{check: &check{holds: hasHits, unwanted: true}}}
	if err := l.checkAnswers(t.Context(), []task{queries}, nearword.Query{}, &r); err != nil {
		t.Fatal(err)
	}
	want := []failure{{query: "winter", wanted: "winter", first: "Winter Harbour"}}
	if r.nearword.mean() != 0.25 || !slices.Equal(r.failures, want) {
		t.Errorf("got %v with the failures %+v", r.nearword, r.failures)
	}
}

func collectionOf(items ...item) collection {
	return collection{read: func(context.Context, settings) ([]item, error) { return items, nil }}
}
