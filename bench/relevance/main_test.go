package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestATableFromATinyCatalogue(t *testing.T) {
	data := t.TempDir()
	folder := filepath.Join(data, "site", "books-goodbooks")
	if err := os.MkdirAll(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	const books = "book_id,authors,title\n1,A,\"Winter Harbour (Tides, #2)\"\n2,B,Clockwork Orchard\n3,C,It\n"
	if err := os.WriteFile(filepath.Join(folder, "books.csv"), []byte(books), 0o666); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := run(t.Context(), settings{data: data, rows: "book-typo", seed: 1, seeds: 2, count: 10}, &out); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`Book title first, with a typo \| 2 \| 1.000 \| +\|\n$`).MatchString(out.String()) {
		t.Errorf("got\n%s", &out)
	}
	if err := run(t.Context(), settings{rows: "book,plays", seeds: 1, count: 1}, &out); err == nil {
		t.Error("an unknown row was accepted")
	}
}
