package invertedindex_test

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query"
)

var long = flag.Bool("long", false, "run the seeded tests many times over")

// effort picks an amount of work for -short, for a plain run and for -long.
func effort(short, plain, thorough int) int {
	switch {
	case *long:
		return thorough
	case testing.Short():
		return short
	}
	return plain
}

type (
	batch   = invertedindex.Batch
	index   = invertedindex.Index
	options = invertedindex.Options
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t testing.TB, folder storage.Folder, o options) *index {
	t.Helper()
	ix, err := invertedindex.OpenIn(folder, o)
	must(t, err)
	t.Cleanup(func() { _ = ix.Close() })
	return ix
}

func snapshotOf(t testing.TB, ix *index) *invertedindex.Snapshot {
	t.Helper()
	s, err := ix.Snapshot()
	must(t, err)
	t.Cleanup(s.Release)
	return s
}

func write(ix *index, fill func(*batch) error) error {
	b, err := ix.Begin(context.Background())
	if err != nil {
		return err
	}
	defer b.Rollback()
	if err := fill(b); err != nil {
		return err
	}
	_, err = b.Commit()
	return err
}

func raw(object string) document.Document { return document.Document{JSON: []byte(object)} }

// edit returns a filler of batches that adds a document for each "id=text" and
// deletes one for each "-id".
func edit(edits ...string) func(*batch) error {
	return func(b *batch) (err error) {
		for i := 0; i < len(edits) && err == nil; i++ {
			if id, text, ok := strings.Cut(edits[i], "="); ok {
				err = b.Add(raw(fmt.Sprintf(`{"id":%q,"text":%q}`, id, text)))
			} else {
				_, err = b.Delete(id[1:])
			}
		}
		return err
	}
}

// listing returns the documents that edit made, as "id=text id=text".
func listing(t testing.TB, s *invertedindex.Snapshot) string {
	t.Helper()
	var items []string
	for doc, err := range s.Documents(context.Background()) {
		must(t, err)
		var fields struct{ Text string }
		must(t, json.Unmarshal(doc.JSON, &fields))
		items = append(items, doc.ID+"="+fields.Text)
	}
	return strings.Join(items, " ")
}

// stored checks the index in a folder, and returns its listing.
func stored(t testing.TB, folder storage.Folder) string {
	t.Helper()
	ix := open(t, folder, options{})
	defer ix.Close()
	s, err := ix.Snapshot()
	must(t, err)
	defer s.Release()
	if s.Exists() {
		must(t, invertedindex.CheckIn(context.Background(), folder))
	}
	return listing(t, s)
}

// answers returns all that some queries give, as text. The snapshot is released
// first, so a result that pointed into a mapping could be spoilt.
func answers(ix *index, queries ...query.Query) (string, error) {
	s, err := ix.Snapshot()
	if err != nil {
		return "", err
	}
	results := make([]*query.Result, len(queries))
	for i := 0; i < len(queries) && err == nil; i++ {
		results[i], err = query.Search(context.Background(), s, queries[i])
	}
	s.Release()
	if err != nil {
		return "", err
	}
	text, err := json.MarshalIndent(results, "", " ")
	return string(text), err
}

const wordList = "the of run running runs runner walk walked walking happy happiness café cafe cafés " +
	"granite granule slate state plate velvet curtain certain heat-resistant os.path 東京都 2024 umbrella"

func randomText(r *rand.Rand, most int) string {
	common := strings.Fields(wordList)
	words := make([]string, 1+r.IntN(most))
	for i := range words {
		words[i] = common[r.IntN(1+r.IntN(len(common)))]
		if r.IntN(8) == 0 {
			words[i] += string(rune('a' + r.IntN(26)))
		}
	}
	return strings.Join(words, " ")
}

// randomObject has fields of every kind, each of which it may lack.
func randomObject(r *rand.Rand, id string) string {
	fields := map[string]any{"id": id}
	for _, field := range []struct {
		name  string
		value any
		odds  int // against having it
	}{
		{"title", randomText(r, 3), 0},
		{"body", randomText(r, 25), 0},
		{"body", randomText(r, 400), 30},
		{"year", 1990 + r.IntN(12), 1},
		{"tags", strings.Fields(randomText(r, 3)), 1},
		{"note", map[string]any{"text": randomText(r, 4), "void": nil}, 9},
	} {
		if r.IntN(1+field.odds) == 0 && r.IntN(10) > 0 {
			fields[field.name] = field.value
		}
	}
	object, _ := json.Marshal(fields)
	return string(object)
}

// probes are queries that between them read every part of a segment.
func probes() []query.Query {
	queries := []query.Query{
		{Text: "runing"},
		{Text: "granite curtian cafe"},
		{Text: "happy walk", Match: query.MatchAll, Ranking: query.RankingBM25},
		{Text: `"the run"`},
		{Text: "slatte", Typos: query.Typos3},
		{Text: "wal", Prefix: true, Facets: []query.Facet{{Field: "tags"}}},
		{Filter: "year >= 1995 OR id = 7", Sort: []query.Sort{{Field: "title"}}},
		{Filter: "note.void IS NULL OR body CONTAINS velvet"},
	}
	for i := range queries {
		queries[i].AllowUnknownFields = true
	}
	return queries
}

func asJSON(t testing.TB, values ...any) string {
	t.Helper()
	text, err := json.Marshal(values)
	must(t, err)
	return string(text)
}

// difference shows where two long texts part.
func difference(got, want string) string {
	at := 0
	for at < min(len(got), len(want)) && got[at] == want[at] {
		at++
	}
	from := max(at-150, 0)
	return fmt.Sprintf("at byte %d:\n%.300s\nwant\n%.300s", at, got[from:], want[from:])
}
