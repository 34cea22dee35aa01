package query

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/invertedindex"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// build indexes documents, in segments of the given size, and deletes some ids.
// It returns the batch's own view, which no merge has touched.
func build(t testing.TB, settings invertedindex.Settings, docs []document.Document, segmentSize int, deleted ...string) *invertedindex.Snapshot {
	t.Helper()
	batch := begin(t, settings, docs, segmentSize, deleted...)
	snapshot, err := batch.Snapshot()
	check(t, err)
	t.Cleanup(snapshot.Release)
	return snapshot
}

func begin(t testing.TB, settings invertedindex.Settings, docs []document.Document, segmentSize int, deleted ...string) *invertedindex.Batch {
	t.Helper()
	ix, err := invertedindex.OpenMemory(invertedindex.Options{})
	check(t, err)
	t.Cleanup(func() { check(t, ix.Close()) })
	batch, err := ix.Begin(context.Background())
	check(t, err)
	check(t, batch.SetSettings(settings))
	for i, doc := range docs {
		check(t, batch.Add(doc))
		if (i+1)%segmentSize == 0 {
			snapshot, err := batch.Snapshot()
			check(t, err)
			snapshot.Release()
		}
	}
	for _, id := range deleted {
		_, err := batch.Delete(id)
		check(t, err)
	}
	return batch
}

// documents numbers texts from 1. One that starts with a brace is a JSON object,
// and any other the field "text".
func documents(texts ...string) (docs []document.Document) {
	for i, text := range texts {
		data := []byte(text)
		if !strings.HasPrefix(text, "{") {
			data, _ = json.Marshal(map[string]string{"text": text})
		}
		docs = append(docs, document.Document{ID: fmt.Sprint(i + 1), JSON: data})
	}
	return docs
}

func indexOf(t testing.TB, texts ...string) *invertedindex.Snapshot {
	return build(t, invertedindex.Settings{}, documents(texts...), 2)
}

func run(t testing.TB, snapshot *invertedindex.Snapshot, q Query) *Result {
	t.Helper()
	result, err := Search(context.Background(), snapshot, q)
	check(t, err)
	return result
}

// order returns the ids of the hits, such as "2 1".
func order(result *Result) string {
	var ids []string
	for _, hit := range result.Hits {
		ids = append(ids, hit.ID)
	}
	return strings.Join(ids, " ")
}
