package query_test

import (
	"context"
	"fmt"
	"log"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query"
)

// Searches of one snapshot see the same documents, whatever is committed meanwhile.
func ExampleSearch() {
	ctx := context.Background()
	index, err := invertedindex.OpenMemory(invertedindex.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer index.Close()

	batch, err := index.Begin(ctx)
	if err != nil {
		log.Fatal(err)
	}
	defer batch.Rollback()
	if err := batch.Add(nearword.Document{JSON: []byte(`{"id": "lamp", "title": "Storm lantern"}`)}); err != nil {
		log.Fatal(err)
	}
	if _, err := batch.Commit(); err != nil {
		log.Fatal(err)
	}

	snapshot, err := index.Snapshot()
	if err != nil {
		log.Fatal(err)
	}
	defer snapshot.Release()
	result, err := query.Search(ctx, snapshot, query.Query{Text: "lantren"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Hits[0].ID, result.Suggestion)
	// Output: lamp lantern
}
