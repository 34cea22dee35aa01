package main

import (
	"context"
	"regexp"
	"strconv"
	"strings"

	"github.com/nearword/nearword/bench/internal/gcide"
)

func readDictionary(ctx context.Context, s settings) ([]item, error) {
	entries, err := gcide.Load(ctx, s.cache)
	var items []item
	for _, entry := range entries {
		items = append(items, item{entry.ID, entry.Title, entry})
	}
	return items, err
}

func readFilms(ctx context.Context, s settings) ([]item, error) {
	type film struct {
		Title   string   `json:"title"`
		Cast    []string `json:"cast"`
		Genres  []string `json:"genres"`
		Year    int      `json:"year"`
		Extract string   `json:"extract"`
	}
	var items []item
	for _, decade := range []string{"1990s", "2000s", "2010s"} {
		err := eachRecord(ctx, s, "site/movies/movies-"+decade+".json", func(_ string, f film) {
			items = append(items, item{strconv.Itoa(len(items)), f.Title, f})
		})
		if err != nil {
			return nil, err
		}
	}
	return items, nil
}

const booksFile = "site/books-goodbooks/books.csv"

type book struct {
	Title   string   `json:"title"`
	Authors []string `json:"authors"`
}

// readBooks drops the series from titles such as "Dune (Dune Chronicles, #1)",
// since nobody types it.
func readBooks(ctx context.Context, s settings) ([]item, error) {
	series := regexp.MustCompile(`\s+\(([^()]|\([^()]*\))*\)\s*$`)
	var items []item
	err := eachRecord(ctx, s, booksFile, func(_ string, row fields) {
		title := strings.TrimSpace(series.ReplaceAllString(row.text("title"), ""))
		items = append(items, item{row.text("book_id"), title, book{title, strings.Split(row.text("authors"), ", ")}})
	})
	return items, err
}
