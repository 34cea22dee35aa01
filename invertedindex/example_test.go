package invertedindex_test

import (
	"context"
	"fmt"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/invertedindex"
)

// A snapshot stays as it is, whatever is committed after it.
func ExampleSnapshot() {
	ix, _ := invertedindex.OpenMemory(invertedindex.Options{})
	defer ix.Close()
	before, _ := ix.Snapshot()
	defer before.Release()

	batch, err := ix.Begin(context.Background())
	if err == nil {
		defer batch.Rollback()
		err = batch.Add(nearword.Document{JSON: []byte(`{"id": "kiln"}`)})
	}
	if err == nil {
		_, err = batch.Commit()
	}
	after, _ := ix.Snapshot()
	defer after.Release()
	fmt.Println(before.Len(), after.Len(), err)
	// Output: 0 1 <nil>
}
