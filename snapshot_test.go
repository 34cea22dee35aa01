package nearword_test

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/approx"
)

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// openHarbour returns an index in dir with three documents, and a snapshot of it.
func openHarbour(t *testing.T, dir string) (*nearword.Index, *nearword.Snapshot) {
	ix, err := nearword.Open(dir, nearword.Options{})
	succeed(t, err)
	t.Cleanup(func() { ix.Close() })
	for i, text := range []string{"winter harbour", "harbour lights", "night train"} {
		succeed(t, ix.Add(t.Context(), nearword.Document{JSON: fmt.Appendf(nil, `{"id":%d,"text":%q}`, i, text)}))
	}
	s, err := ix.Snapshot()
	succeed(t, err)
	t.Cleanup(func() { s.Close() })
	return ix, s
}

// readAll calls each method of a snapshot that reads its files.
func readAll(t *testing.T, s *nearword.Snapshot) (answers []any, errs []error) {
	keep := func(answer any, err error) { answers, errs = append(answers, answer), append(errs, err) }
	ctx := t.Context()
	keep(s.Search(ctx, nearword.Query{Text: "harbuor"}))
	keep(s.Suggest(ctx, "wintr"))
	keep(s.Complete(ctx, "nig", 5))
	keep(s.Match(ctx, approx.Query{Word: "light", Distance: 1}, ""))
	keep(s.Get("1"))
	keep(s.List(ctx, 1, 2))
	keep(s.Sources())
	keep(s.SettingsWarnings())
	keep(s.Stats())
	keep(nil, s.Backup(ctx, t.TempDir()))
	for doc, err := range s.Documents(ctx) {
		keep(doc, err)
	}
	return answers, errs
}

func TestASnapshotOutlastsCommitsMergesAndItsIndex(t *testing.T) {
	ix, s := openHarbour(t, t.TempDir())
	before, errs := readAll(t, s)
	succeed(t, errors.Join(errs...))

	succeed(t, ix.Delete(t.Context(), "0", "1"))
	succeed(t, ix.SetSettings(t.Context(), nearword.Settings{Language: "de"}))
	succeed(t, ix.Compact(t.Context()))
	if n, err := ix.Len(); n != 1 || err != nil {
		t.Errorf("the index has %d documents, %v", n, err)
	}
	succeed(t, ix.Close())

	after, errs := readAll(t, s)
	succeed(t, errors.Join(errs...))
	if !reflect.DeepEqual(before, after) || s.Len() != 3 || s.Settings().Language == "de" {
		t.Errorf("the snapshot's answers went from %v to %v, with %d documents and %+v", before, after, s.Len(), s.Settings())
	}
	if _, err := ix.Snapshot(); !errors.Is(err, nearword.ErrClosed) {
		t.Errorf("a snapshot of a closed index: %v", err)
	}
}

func TestAClosedSnapshotRefusesToRead(t *testing.T) {
	ix, s := openHarbour(t, t.TempDir())
	for range 3 {
		succeed(t, s.Close())
	}
	if _, err := ix.Get("1"); err != nil {
		t.Errorf("closing a snapshot again took the index's files: %v", err)
	}
	succeed(t, ix.Close())
	_, errs := readAll(t, s)
	for i, err := range errs {
		if !errors.Is(err, nearword.ErrClosed) {
			t.Errorf("call %d returned %v", i, err)
		}
	}
	if s.Len() != 3 {
		t.Errorf("Len = %d", s.Len())
	}
}

func TestClosingASnapshotLetsItsReadersFinish(t *testing.T) {
	dir := t.TempDir()
	ix, s := openHarbour(t, dir)
	succeed(t, ix.Close())
	var searches sync.WaitGroup
	n := 0
	for _, err := range s.Documents(t.Context()) {
		succeed(t, err)
		n++
		searches.Go(func() {
			if _, err := s.Search(t.Context(), nearword.Query{Text: "harbuor"}); err != nil && !errors.Is(err, nearword.ErrClosed) {
				t.Error(err)
			}
		})
		succeed(t, s.Close())
	}
	searches.Wait()
	if n != 3 {
		t.Errorf("the loop saw %d documents", n)
	}
	if maps, err := os.ReadFile("/proc/self/maps"); err == nil && strings.Contains(string(maps), dir) {
		t.Error("the last reader left the files mapped")
	}
}

func TestSetSettingsReplacesThemOrChangesNothing(t *testing.T) {
	ix, _ := openHarbour(t, t.TempDir())
	succeed(t, ix.SetSettings(t.Context(), nearword.Settings{Distinct: "text"}))
	want := nearword.Settings{Synonyms: map[string][]string{"port": {"harbour"}}}
	succeed(t, ix.SetSettings(t.Context(), want))
	if err := ix.SetSettings(t.Context(), nearword.Settings{Language: "no such language"}); err == nil {
		t.Error("an unknown language was accepted")
	}
	if got, err := ix.Settings(); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the settings are %+v, %v", got, err)
	}
}
