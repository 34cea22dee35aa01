package nearword_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/nearword/nearword"
)

type Book struct {
	ID    int    `json:"id"`
	Title string `json:"title"`
	Genre string `json:"genre"`
	Year  int    `json:"year"`
}

// This is the program of the Go guide, docs/go.md.
func Example_guide() {
	dir, err := os.MkdirTemp("", "books")
	check(err)
	defer os.RemoveAll(dir)

	ctx := context.Background()
	ix, err := nearword.Open(dir, nearword.Options{})
	check(err)
	defer ix.Close()

	err = nearword.AddValues(ctx, ix,
		Book{ID: 1, Title: "Winter Harbour", Genre: "novel", Year: 1998},
		Book{ID: 2, Title: "Harbour Lights", Genre: "short stories", Year: 2004},
		Book{ID: 3, Title: "The Clockwork Orchard", Genre: "novel", Year: 1987},
	)
	check(err)

	result, err := ix.Search(ctx, nearword.Query{Text: "wintr harbor"})
	check(err)
	books, err := nearword.DecodeHits[Book](result.Hits)
	check(err)
	fmt.Println("Did you mean:", result.Suggestion)
	for i, book := range books {
		fmt.Println(book.Year, result.Hits[i].Highlights["title"].HTML())
	}

	genres := []string{"novel", "short stories"}
	filter, err := nearword.BindFilter("genre IN ? AND year >= ?", genres, 1990)
	check(err)
	result, err = ix.Search(ctx, nearword.Query{
		Text:   "harb",
		Prefix: true,
		Match:  nearword.MatchAll,
		Filter: filter,
		Sort:   []nearword.Sort{{Field: "year", Descending: true}},
		Facets: []nearword.Facet{{Field: "genre"}},
	})
	check(err)
	fmt.Println(result.Total, "hits:", result.Facets["genre"].Values)

	_, err = ix.Search(ctx, nearword.Query{Filter: "yaer > 2000"})
	if mistake, ok := errors.AsType[*nearword.QueryError](err); ok {
		fmt.Println(mistake)
	}

	settings, err := ix.Settings()
	check(err)
	settings.Synonyms = map[string][]string{"port": {"harbour"}}
	err = ix.SetSettings(ctx, settings)
	check(err)

	snapshot, err := ix.Snapshot()
	check(err)
	defer snapshot.Close()

	changes, err := ix.Write(ctx, func(b *nearword.Batch) error {
		if _, err := b.DeleteWhere("year < 2000"); err != nil {
			return err
		}
		doc, err := nearword.NewDocument(Book{ID: 4, Title: "Night Train", Genre: "novel", Year: 1975})
		if err != nil {
			return err
		}
		return b.Add(doc)
	})
	check(err)
	fmt.Println(changes.Added, "added,", changes.Removed, "removed")

	result, err = snapshot.Search(ctx, nearword.Query{Text: "port"})
	check(err)
	fmt.Println(result.Total, "of", snapshot.Len(), "books")

	report, err := ix.Import(ctx, nearword.ImportOptions{
		Options: nearword.ReadOptions{Include: []string{"documents.jsonl"}},
		Skip:    func(bad *nearword.DocumentError) { log.Print(bad) },
	}, "docs/tiny-collection")
	check(err)
	fmt.Println(report.Added, "documents")

	// Output:
	// Did you mean: winter harbour
	// 1998 <mark>Winter</mark> <mark>Harbour</mark>
	// 2004 <mark>Harbour</mark> Lights
	// 2 hits: [{novel 1} {short stories 1}]
	// filter, at character 1: there is no field "yaer"; did you mean "year"?
	// 1 added, 2 removed
	// 2 of 3 books
	// 36 documents
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
