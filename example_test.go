package nearword_test

import (
	"context"
	"fmt"
	"log"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
)

// Three calls lead from nothing to a first search. Open, given a folder, does
// the same for an index that lasts.
func Example() {
	ctx := context.Background()
	ix, err := nearword.OpenMemory(nearword.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()

	err = ix.Add(ctx,
		nearword.Document{JSON: []byte(`{"id": 1, "text": "Bring an umbrella"}`)},
		nearword.Document{JSON: []byte(`{"id": 2, "text": "Leave the parasol"}`)},
	)
	if err != nil {
		log.Fatal(err)
	}

	result, err := ix.Search(ctx, nearword.Query{Text: "umbrela"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("Did you mean:", result.Suggestion)
	for _, hit := range result.Hits {
		fmt.Println(hit.ID, hit.Highlights["text"].HTML())
	}
	// Output:
	// Did you mean: umbrella
	// 1 Bring an <mark>umbrella</mark>
}

// Import reads files, folders and sites. Given a folder again, it reads only what
// has changed.
func ExampleIndex_Import() {
	ctx := context.Background()
	ix, err := nearword.OpenMemory(nearword.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()

	report, err := ix.Import(ctx, nearword.ImportOptions{}, "docs/tiny-collection/documents.jsonl")
	if err != nil {
		log.Fatal(err)
	}
	suggestion, err := ix.Suggest(ctx, "sourdugh startr")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Added, "documents;", suggestion)
	// Output: 36 documents; sourdough starter
}

// All the changes of one Write are committed together, or none is.
func ExampleIndex_Write() {
	ctx := context.Background()
	ix := seedShop(ctx)
	defer ix.Close()

	_, err := ix.Write(ctx, func(b *nearword.Batch) error {
		if err := b.Update(nearword.Document{JSON: []byte(`{"id":"basil","price":2}`)}); err != nil {
			return err
		}
		if _, err := b.DeleteWhere("price > 10"); err != nil {
			return err
		}
		settings := b.Settings()
		settings.Synonyms = map[string][]string{"pesto": {"basil"}}
		return b.SetSettings(settings)
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := ix.Search(ctx, nearword.Query{Text: "pesto thyme"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d hit: %s\n", result.Total, result.Hits[0].Document)
	// Output: 1 hit: {"id":"basil","title":"Basil seeds","kind":"herb","price":2}
}

// A search as someone types, with a filter, an order and a facet.
func ExampleIndex_Search() {
	ctx := context.Background()
	ix := seedShop(ctx)
	defer ix.Close()

	result, err := ix.Search(ctx, nearword.Query{
		Text:   "sede",
		Prefix: true,
		Filter: "price < 10",
		Sort:   []query.Sort{{Field: "price", Descending: true}},
		Facets: []query.Facet{{Field: "kind"}},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, hit := range result.Hits {
		fmt.Println(hit.Highlights["title"].HTML())
	}
	fmt.Println(result.Facets["kind"].Values)
	// Output:
	// Tomato <mark>seeds</mark>
	// Basil <mark>seeds</mark>
	// [{herb 1} {vegetable 1}]
}

func seedShop(ctx context.Context) *nearword.Index {
	ix, err := nearword.OpenMemory(nearword.Options{})
	if err != nil {
		log.Fatal(err)
	}
	err = ix.Add(ctx,
		nearword.Document{JSON: []byte(`{"id":"tomato","title":"Tomato seeds","kind":"vegetable","price":2.5}`)},
		nearword.Document{JSON: []byte(`{"id":"basil","title":"Basil seeds","kind":"herb","price":1.8}`)},
		nearword.Document{JSON: []byte(`{"id":"thyme","title":"Thyme seeds","kind":"herb","price":12}`)},
	)
	if err != nil {
		log.Fatal(err)
	}
	return ix
}
