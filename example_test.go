package nearword_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/nearword/nearword"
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
		Sort:   []nearword.Sort{{Field: "price", Descending: true}},
		Facets: []nearword.Facet{{Field: "kind"}},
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

func ExampleAddValues() {
	ctx := context.Background()
	ix := seedShop(ctx)
	defer ix.Close()

	type packet struct {
		ID    string  `json:"id"`
		Title string  `json:"title"`
		Price float64 `json:"price"`
	}
	packets := []packet{{"dill", "Dill seeds", 1.5}, {"basil", "Sweet basil seeds", 2}}
	if err := nearword.AddValues(ctx, ix, packets...); err != nil {
		log.Fatal(err)
	}
	fmt.Println(ix.Len()) // the new basil has replaced the old
	// Output: 4 <nil>
}

func ExampleDecodeHits() {
	ctx := context.Background()
	ix := seedShop(ctx)
	defer ix.Close()

	result, err := ix.Search(ctx, nearword.Query{Text: "tomatoe"})
	if err != nil {
		log.Fatal(err)
	}
	type packet struct {
		Title string
		Price float64
	}
	packets, err := nearword.DecodeHits[packet](result.Hits)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", packets)
	// Output: [{Title:Tomato seeds Price:2.5}]
}

// What a user typed stays one value, whatever it holds.
func ExampleBindFilter() {
	typed := `herb" OR kind != "herb`
	filter, err := nearword.BindFilter("kind = ? AND price IN ?", typed, []float64{1.8, 12})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(filter)
	// Output: kind = "herb\" OR kind != \"herb" AND price IN [1.8, 12]
}

// The pages of one snapshot fit together, whatever is committed between them.
func ExampleIndex_Snapshot() {
	ctx := context.Background()
	ix := seedShop(ctx)
	defer ix.Close()

	snapshot, err := ix.Snapshot()
	if err != nil {
		log.Fatal(err)
	}
	defer snapshot.Close()

	for offset := range snapshot.Len() {
		page, err := snapshot.Search(ctx, nearword.Query{Sort: []nearword.Sort{{Field: "price"}}, Offset: offset, Limit: 1})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(page.Hits[0].ID)
		if err := ix.Delete(ctx, page.Hits[0].ID); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// basil
	// tomato
	// thyme
}

// Watch keeps an index in step with a folder until its context ends.
func ExampleIndex_Watch() {
	ix, err := nearword.Open("notes-index", nearword.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()

	options := nearword.ImportOptions{Skip: func(bad *nearword.DocumentError) { log.Print(bad) }}
	options.Include = []string{"*.md"}
	for report, err := range ix.Watch(context.Background(), options, "notes") {
		if err != nil {
			log.Print(err) // the last commit stands, and the watch goes on
			continue
		}
		log.Printf("%d documents indexed, %d files gone", report.Added, report.Gone)
	}
}

// A misspelt field is refused, where it would otherwise delete every document.
func ExampleBatch_DeleteWhere() {
	ctx := context.Background()
	ix := seedShop(ctx)
	defer ix.Close()

	for _, filter := range []string{"knid != herb", "kind != herb"} {
		changes, err := ix.Write(ctx, func(b *nearword.Batch) error {
			_, err := b.DeleteWhere(filter)
			return err
		})
		fmt.Println(changes.Removed, err)
	}
	// Output:
	// 0 filter, at character 1: there is no field "knid"; did you mean "kind"?
	// 1 <nil>
}

func ExampleIndex_Complete() {
	ctx := context.Background()
	ix := seedShop(ctx)
	defer ix.Close()

	fmt.Println(ix.Complete(ctx, "tomatoe se", 1))
	// Output: [tomato seeds] <nil>
}

// A backup is an index like any other, and is also a way to save one from memory.
func ExampleIndex_Backup() {
	ctx := context.Background()
	ix := seedShop(ctx)
	defer ix.Close()
	dir, err := os.MkdirTemp("", "seeds")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	if err := ix.Backup(ctx, dir); err != nil {
		log.Fatal(err)
	}
	if err := nearword.Check(ctx, dir); err != nil {
		log.Fatal(err)
	}
	if _, err := nearword.Export(ctx, dir, os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"id":"tomato","title":"Tomato seeds","kind":"vegetable","price":2.5}
	// {"id":"basil","title":"Basil seeds","kind":"herb","price":1.8}
	// {"id":"thyme","title":"Thyme seeds","kind":"herb","price":12}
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
