package nearword_test

import (
	"flag"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
)

// Each folder invertedindex/testdata/format-N is an index that a release of format N
// wrote from the documents below. Such a folder is never made again: every later
// release must open it as it is.

var store = flag.String("store", "", "write the stored index to this new `folder`")

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func storedSettings() nearword.Settings {
	return nearword.Settings{
		Language: "en", IDField: "key", Distinct: "batch", Matcher: "bktree", StopWords: []string{"the"},
		Fields:   []nearword.Field{{Name: "title", Weight: 3}, {Name: "text"}, {Name: "maker"}, {Name: "tags"}},
		Synonyms: map[string][]string{"brolly": {"umbrella"}},
		Typos:    nearword.TypoSettings{OneFrom: 4, TwoFrom: 8, InNumbers: true, ExactWords: []string{"bolts"}, ExactFields: []string{"maker"}},
	}
}

// storedCommits returns the documents of two commits. The first has lists of every
// length, and the second replaces one of its documents.
func storedCommits() (first, second []nearword.Document) {
	doc := func(id, members string) nearword.Document {
		return nearword.Document{ID: id, JSON: fmt.Appendf(nil, `{"key": %q, %s}`, id, members)}
	}
	for i := range 4200 {
		text := "steel " + []string{"bolt", "bolts", "nut", "washer washer"}[i%4]
		first = append(first, doc(fmt.Sprint("part-", i), fmt.Sprintf(`"text": %q, "size": %d`, text, i%7)))
	}
	first = append(first,
		doc("umbrella", `"title": "Umbrella", "tags": ["wet weather", "black"], "maker": {"name": "Northwind"}, "price": 12.50, "sold": true`),
		doc("café", `"title": "Café table 北京", "text": "see os.path.join", "price": "9007199254740993", "made": "2024-03-01", "notes": null, "tags": []`),
		doc("manual", `"text": "`+strings.Repeat("Oil the hinge. ", 100)+`"`),
		doc("jar-1", `"title": "Jar", "batch": "a"`), doc("jar-2", `"title": "Jar lid", "batch": "a"`),
	)
	for _, id := range []string{"kiln.html", "kiln.html#firing"} {
		section := doc(id, `"title": "Kilns", "text": "glaze"`)
		section.Page, section.Source, section.Fingerprint = "kiln.html", "https://example.org/kiln.html", "v1"
		second = append(second, section)
	}
	return first, append(second, doc("part-2", `"text": "brass nut"`))
}

func writeStored(t *testing.T, dir string) {
	ix, err := nearword.Open(dir, nearword.Options{})
	must(t, err)
	first, second := storedCommits()
	_, err = ix.Write(t.Context(), func(b *nearword.Batch) error { return b.SetSettings(storedSettings()) })
	must(t, err)
	must(t, ix.Add(t.Context(), first...))
	must(t, ix.Add(t.Context(), second...))
	must(t, ix.Delete(t.Context(), "part-3"))
	_, err = ix.Write(t.Context(), func(b *nearword.Batch) error { return b.SetCheckpoint(41, []byte(`{"log":"a"}`)) })
	must(t, err)
	must(t, ix.Close())
}

func TestStoredIndexesOpenWhole(t *testing.T) {
	if *store != "" {
		writeStored(t, *store)
	}
	for _, stored := range []string{"invertedindex/testdata/format-1"} {
		dir := t.TempDir()
		must(t, os.CopyFS(dir, os.DirFS(stored)))
		must(t, nearword.Check(t.Context(), dir))
		ix, err := nearword.Open(dir, nearword.Options{MustExist: true})
		must(t, err)
		checkStoredContent(t, ix)
		checkStoredHits(t, ix)

		must(t, ix.Compact(t.Context())) // which writes it anew, as today's format
		checkStoredContent(t, ix)
		checkStoredHits(t, ix)
		must(t, ix.Close())
	}
}

func checkStoredContent(t *testing.T, ix *nearword.Index) {
	first, second := storedCommits()
	want := append(append(first[:2:2], first[4:]...), second...)
	var got []nearword.Document
	for doc, err := range ix.Documents(t.Context()) {
		must(t, err)
		got = append(got, doc)
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("it has %d documents, want %d, or others", len(got), len(want))
	}
	if settings, err := ix.Settings(); err != nil || !reflect.DeepEqual(settings, storedSettings()) {
		t.Errorf("its settings are %+v, %v", settings, err)
	}
	if sequence, note, err := ix.Checkpoint(); err != nil || sequence != 41 || string(note) != `{"log":"a"}` {
		t.Errorf("its checkpoint is %d, %s, %v", sequence, note, err)
	}
}

func checkStoredHits(t *testing.T, ix *nearword.Index) {
	for _, c := range []struct {
		q     nearword.Query
		total int
		first string
	}{
		{nearword.Query{Text: "umbrela"}, 1, "umbrella"},
		{nearword.Query{Text: "brolly"}, 1, "umbrella"},
		{nearword.Query{Text: "umbxxxla~3"}, 1, "umbrella"},
		{nearword.Query{Text: `"wet weather" +maker:northwind`}, 1, "umbrella"},
		{nearword.Query{Text: `"weather black"~9`}, 0, ""},
		{nearword.Query{Text: "cafe 北京 os.path", Match: query.MatchAll}, 1, "café"},
		{nearword.Query{Text: "hin", Prefix: true}, 1, "manual"},
		{nearword.Query{Text: "steel"}, 4198, ""},
		{nearword.Query{Text: "bolt"}, 2100, ""},
		{nearword.Query{Text: `"washer washer"`}, 1049, ""},
		{nearword.Query{Text: `"steel nut"`}, 1049, ""},
		{nearword.Query{Text: `"nut steel"`}, 0, ""},
		{nearword.Query{Text: `"hinge oil"`}, 1, "manual"},
		{nearword.Query{Text: "brass"}, 1, "part-2"},
		{nearword.Query{Text: "jar"}, 1, "jar-1"},
		{nearword.Query{Text: "kilns"}, 1, "kiln.html"},
		{nearword.Query{Filter: "price = 9007199254740993 AND made = 2024 AND notes IS NULL AND tags IS EMPTY"}, 1, "café"},
		{nearword.Query{Filter: "sold = true AND tags = BLACK"}, 1, "umbrella"},
		{nearword.Query{Filter: "text CONTAINS hinge"}, 1, "manual"},
		{nearword.Query{Filter: "size >= 5", Sort: []query.Sort{{Field: "size", Descending: true}}}, 1200, "part-993"},
	} {
		result, err := ix.Search(t.Context(), c.q)
		must(t, err)
		if result.Total != c.total || c.first != "" && result.Hits[0].ID != c.first {
			t.Errorf("%q %s has %d hits, want %d with %q first", c.q.Text, c.q.Filter, result.Total, c.total, c.first)
		}
	}
}
