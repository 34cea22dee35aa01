package main

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/nearword/nearword/eval"
)

// popularRows ask for a book by the first letters of its title. Many titles share those,
// so the second row shows what the best guess from the titles and ratings would get.
func popularRows() []row {
	books := []collection{{name: "Rated books", read: readRatedBooks, boost: []string{"ratings"}}}
	return []row{
		{name: "popular", title: "The popular book is first after 4 to 8 letters, boosted by its ratings", measure: "success_1", prefix: true, collections: books, topics: popularTopics},
		{name: "popular-ceiling", title: "Its ceiling: the most rated title with that start", measure: "success_1", collections: books, topics: ceilingTopics},
	}
}

type ratedBook struct {
	book
	Ratings int `json:"ratings"`
}

func ratingsOf(it item) int { return it.content.(ratedBook).Ratings }

func readRatedBooks(ctx context.Context, s settings) ([]item, error) {
	items, err := readBooks(ctx, s)
	if err != nil {
		return nil, err
	}
	var counts []string
	err = eachRecord(ctx, s, booksFile, func(_ string, row fields) { counts = append(counts, row.text("ratings_count")) })
	if err != nil {
		return nil, err
	}
	for i, count := range counts {
		ratings, err := strconv.Atoi(count)
		if err != nil {
			return nil, err
		}
		items[i].content = ratedBook{items[i].content.(book), ratings}
	}
	return items, nil
}

var article = regexp.MustCompile(`^(the|an?) `)

// popularTopics draws books in proportion to their ratings, and types 4 to 8 characters
// of each title after its article. All books with that title are right.
func popularTopics(_ context.Context, s settings, _ collection, items []item) (task, error) {
	items = slices.DeleteFunc(slices.Clone(items), func(it item) bool { return typed(it.title) == "" })
	sums, total := make([]int, len(items)), 0
	for i, it := range items {
		total += ratingsOf(it)
		sums[i] = total
	}
	if total == 0 {
		return task{}, errors.New("no book has a rating")
	}
	random, ids, t := rand.New(rand.NewPCG(s.seed, 0)), newTitles(items).ids, newKnownItemTask()
	for range s.count {
		title := typed(items[sort.SearchInts(sums, 1+random.IntN(total))].title)
		start := []rune(article.ReplaceAllString(title, ""))
		start = start[:min(len(start), 4+random.IntN(5))]
		t.add(strings.TrimSpace(string(start)), title, ids[title])
	}
	return t, nil
}

// ceilingTopics are popularTopics, answered by the most rated title with each start.
func ceilingTopics(ctx context.Context, s settings, c collection, items []item) (task, error) {
	t, err := popularTopics(ctx, s, c, items)
	byRatings := slices.SortedStableFunc(slices.Values(items), func(a, b item) int { return cmp.Compare(ratingsOf(b), ratingsOf(a)) })
	starts := make([]string, len(byRatings))
	for i, it := range byRatings {
		starts[i] = article.ReplaceAllString(typed(it.title), "")
	}
	t.oracle = func(_ context.Context, text string, _ int) ([]eval.Hit, error) {
		// Every topic is the start of some title.
		i := slices.IndexFunc(starts, func(start string) bool { return strings.HasPrefix(start, text) })
		return []eval.Hit{{ID: byRatings[i].id, Score: 1}}, nil
	}
	return t, err
}
