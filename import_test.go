package nearword_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/corpus"
)

func emptyIndex(t *testing.T) *nearword.Index {
	ix, err := nearword.OpenMemory(nearword.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = ix.Close() })
	return ix
}

// storedIDs returns the sorted ids, without a prefix, on one line.
func storedIDs(t *testing.T, ix *nearword.Index, prefix string) string {
	var ids []string
	for doc, err := range ix.Documents(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		ids = append(ids, strings.TrimPrefix(doc.ID, prefix))
	}
	slices.Sort(ids)
	return strings.Join(ids, " ")
}

// A mockSite serves a page for each name.
type mockSite struct {
	mu    sync.Mutex
	pages map[string]string
}

func (s *mockSite) set(name, text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.pages[name] = text
}

func (s *mockSite) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch text := s.pages[r.URL.Path]; text {
	case "":
		http.NotFound(w, r)
	case "cut":
		w.Header().Set("Content-Length", "1000") // and then the answer breaks off
	default:
		fmt.Fprintf(w, `<!doctype html><title>%s</title><p>%[1]s <a href="/a">a</a> <a href="/b">b</a>`, text)
	}
}

func TestImportingASiteAgain(t *testing.T) {
	t.Parallel() // the crawler waits before it tries again
	site := &mockSite{pages: map[string]string{"/": "home", "/a": "apples", "/b": "beans"}}
	server, ix := httptest.NewServer(site), emptyIndex(t)
	defer server.Close()
	if err := ix.Add(t.Context(), nearword.Document{JSON: []byte(`{"id":"mine"}`)}); err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct {
		name   string
		change func()
		added  int
		fails  bool
		ids    string
	}{
		{"the first time", func() {}, 3, false, "/ /a /b mine"},
		{"unchanged", func() {}, 0, false, "/ /a /b mine"},
		{"a page changed", func() { site.set("/a", "apricots") }, 1, false, "/ /a /b mine"},
		{"a page unreachable", func() { site.set("/b", "cut") }, 0, false, "/ /a /b mine"},
		{"a page gone", func() { site.set("/b", "") }, 0, false, "/ /a mine"},
		{"the start gone", func() { site.set("/", "") }, 0, true, "/ /a mine"},
		{"the server gone", server.Close, 0, true, "/ /a mine"},
	} {
		step.change()
		report, err := ix.Import(t.Context(), nearword.ImportOptions{}, server.URL)
		if ids := storedIDs(t, ix, server.URL); (err != nil) != step.fails || report.Added != step.added || ids != step.ids {
			t.Errorf("%s: %d added, %q held, %v; want %d and %q", step.name, report.Added, ids, err, step.added, step.ids)
		}
	}
}

// save writes a file in one step, so that a watcher never sees half of it.
func save(t *testing.T, path, text string) {
	draft := filepath.Join(t.TempDir(), "draft")
	if err := os.WriteFile(draft, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := os.Rename(draft, path); err != nil {
		t.Fatal(err)
	}
}

func TestTheLastFileWithAnIDAlwaysWins(t *testing.T) {
	dir, ix := t.TempDir(), emptyIndex(t)
	for _, name := range []string{"a", "b", "c"} {
		save(t, filepath.Join(dir, name+".jsonl"), `{"id":1,"from":"`+name+`"}`)
	}
	for run := range 4 {
		report, importErr := ix.Import(t.Context(), nearword.ImportOptions{}, dir)
		if report.Added != 3 || report.Unchanged != 0 || report.Displaced != 0 {
			t.Errorf("run %d reads every file, but reports %+v", run, report)
		}
		if doc, err := ix.Get("1"); importErr != nil || !strings.Contains(string(doc.JSON), `"c"`) {
			t.Errorf("run %d leaves %s (%v, %v)", run, doc.JSON, importErr, err)
		}
	}
}

func TestAFolderThatLosesAllItsFilesKeepsItsDocuments(t *testing.T) {
	for _, c := range []struct {
		name       string
		after      map[string]string // the files, in place of a.txt and b.txt
		allowEmpty bool
		fails      bool
		ids        string
	}{
		{name: "empty", fails: true, ids: "a.txt b.txt other.txt"},
		{name: "only leftovers", after: map[string]string{".DS_Store": "x", "NOT_MOUNTED": ""}, fails: true, ids: "a.txt b.txt other.txt"},
		{name: "allowed", allowEmpty: true, ids: "other.txt"},
		{name: "other files", after: map[string]string{"c.txt": "cherries"}, ids: "c.txt other.txt"},
		{name: "a file that is blank now", after: map[string]string{"a.txt": ""}, ids: "other.txt"},
	} {
		dir, other, ix := t.TempDir(), t.TempDir(), emptyIndex(t)
		a, b := filepath.Join(dir, "a.txt"), filepath.Join(dir, "b.txt")
		for _, file := range []string{a, b, filepath.Join(other, "other.txt")} {
			save(t, file, "fruit")
		}
		_, err := ix.Import(t.Context(), nearword.ImportOptions{}, dir, other)
		must(t, errors.Join(err, os.Remove(a), os.Remove(b)))
		for name, text := range c.after {
			save(t, filepath.Join(dir, name), text)
		}
		report, err := ix.Import(t.Context(), nearword.ImportOptions{AllowEmpty: c.allowEmpty}, dir, other)
		if ids := storedIDs(t, ix, ""); (err != nil) != c.fails || ids != c.ids || !c.fails && report.Gone != 2 {
			t.Errorf("%s: %q are held and %d gone, with %v; want %q", c.name, ids, report.Gone, err, c.ids)
		}
	}
}

func TestWatch(t *testing.T) {
	t.Parallel()
	dir, ix := t.TempDir(), emptyIndex(t)
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	next, end := iter.Pull2(ix.Watch(ctx, nearword.ImportOptions{}, dir))
	defer end()
	records := filepath.Join(dir, "records.jsonl")
	for _, step := range []struct {
		change func()
		fails  bool
		ids    string
	}{
		{func() { save(t, records, `{"id":1}`) }, false, "1"},
		{func() { save(t, records, "{\"id\":2}\n{\"id\":}\n{\"id\":3}\n") }, true, "1"},
		{func() { save(t, records, `{"id":22}`) }, false, "22"},
		{func() { _ = os.RemoveAll(dir) }, true, "22"},
		{func() { _ = os.Mkdir(dir, 0o777) }, true, "22"},
		{func() { save(t, records, "") }, false, ""},
	} {
		step.change()
		if _, err, ok := next(); !ok || (err != nil) != step.fails || storedIDs(t, ix, "") != step.ids {
			t.Fatalf("the index holds %q after %v, want %q", storedIDs(t, ix, ""), err, step.ids)
		}
	}
	stop()
	if _, err, ok := next(); ok {
		t.Errorf("the watch goes on with %v", err)
	}
}

// Other values would have every folder and site read anew after an upgrade.
func TestOptionsAreStoredAsTheyAlwaysWere(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "a.txt")
	save(t, file, "apples")
	for want, options := range map[string]corpus.Options{
		"07cfeff5bed0": {Threads: 1, Exclude: []string{"drafts"}},
		"5006310abee9": {
			IDField: "k", NameAsID: true, Format: "text", Encoding: "utf-8", Records: "r", Header: 2, Delimiter: ';', Decimal: ',',
			Sheets: []string{"a", "b"}, IncludeSelectors: []string{"main"}, ExcludeSelectors: []string{"nav"},
		},
	} {
		ix := emptyIndex(t)
		_, err := ix.Import(t.Context(), nearword.ImportOptions{Options: options}, dir)
		must(t, err)
		if sources, err := ix.Sources(); err != nil || !strings.Contains(sources[file], " "+want+" ") {
			t.Errorf("%+v are stored as %q (%v), want %s in it", options, sources[file], err, want)
		}
	}
}

func TestTheOldNameOfNameAsIDIsTheSameOption(t *testing.T) {
	dir, ix := t.TempDir(), emptyIndex(t)
	save(t, filepath.Join(dir, "a.txt"), "apples")
	//lint:ignore SA1019 the old name must keep working
	_, err := ix.Import(t.Context(), nearword.ImportOptions{Options: corpus.Options{StemIDs: true}}, dir)
	must(t, err)
	report, err := ix.Import(t.Context(), nearword.ImportOptions{Options: corpus.Options{NameAsID: true}}, dir)
	if ids := storedIDs(t, ix, ""); err != nil || report.Unchanged != 1 || ids != "a" {
		t.Errorf("the index holds %q after %+v, %v", ids, report, err)
	}
}
