package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// A row of the table is the mean of one measure over some collections.
type row struct {
	name, title string
	measure     string
	target      float64 // 0 if it has none
	prefix      bool    // whether the last word of a query may be unfinished
	collections []collection
	topics      func(context.Context, settings, collection, []item) (task, error)
	setups      []string // of Lucene, which is given the best of them
	check       *check   // instead of a measure; Lucene is then not run
}

// allSetups lists the ways in which LuceneRanker searches.
func allSetups() []string { return []string{"exact", "fuzzy", "corrected", "titles"} }

func allRows() []row {
	const ranked, first = "ndcg_cut_10", "success_1"
	tests, dictionary := testCollections(), []collection{{name: "GCIDE", read: readDictionary}}
	films, books := []collection{{name: "Films", read: readFilms}}, []collection{{name: "Books", read: readBooks}}
	byWords, byTitles := []string{"exact", "fuzzy", "corrected"}, []string{"corrected", "titles"}
	return append([]row{
		{"clean", "Mean nDCG@10, five collections, clean topics", ranked, 0.480, false, tests, cleanTopics, byWords, nil},
		{"misspelt", "The same, every long word misspelt", ranked, 0.475, false, tests, misspeltTopics, byWords, nil},
		{"gcide", "GCIDE headword first, from real misspellings", first, 0.91, false, dictionary, headwordTopics, byTitles, nil},
		{"film-typo", "Film title first, with a typo", first, 0.99, false, films, titleTopics(titles.withTypo), byTitles, nil},
		{"film-typing", "The same, last word unfinished", first, 0.93, true, films, titleTopics(titles.unfinished), byTitles, nil},
		{"film-spacing", "The same, a space missing or added", first, 0.98, false, films, titleTopics(titles.respaced), byTitles, nil},
		{"book-typo", "Book title first, with a typo", first, 0, false, books, titleTopics(titles.withTypo), byTitles, nil},
		{"book-typing", "The same, last word unfinished", first, 0, true, books, titleTopics(titles.unfinished), byTitles, nil},
		{"book-spacing", "The same, a space missing or added", first, 0, false, books, titleTopics(titles.respaced), byTitles, nil},
	}, slices.Concat(honestyRows(films, books, dictionary), popularRows())...)
}

func rowNames() (names []string) {
	for _, r := range allRows() {
		names = append(names, r.name)
	}
	return names
}

// chooseRows returns the rows whose names start with an item of list, which is
// all of them if it is empty.
func chooseRows(list string) ([]row, error) {
	starts := strings.Split(list, ",")
	for _, start := range starts {
		if !slices.ContainsFunc(rowNames(), func(name string) bool { return strings.HasPrefix(name, start) }) {
			return nil, fmt.Errorf("no row is called %q; there are %s", start, strings.Join(rowNames(), ", "))
		}
	}
	return slices.DeleteFunc(allRows(), func(r row) bool {
		return !slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(r.name, start) })
	}), nil
}
