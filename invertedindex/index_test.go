package invertedindex_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query"
)

func total(t *testing.T, ix *index, text string) int {
	t.Helper()
	result, err := query.Search(t.Context(), snapshotOf(t, ix), query.Query{Text: text, Typos: query.Typos0})
	must(t, err)
	return result.Total
}

func TestChangesAreCounted(t *testing.T) {
	for _, memory := range []int64{0, 1} {
		ix := open(t, newDisk(nil), options{Memory: memory})
		must(t, write(ix, edit("1=a", "2=b", "3=c")))
		b, err := ix.Begin(t.Context())
		must(t, errors.Join(err, edit("1=A", "4=d", "4=D", "-2", "-9")(b)))
		got, err := b.Commit()
		want := invertedindex.Changes{Added: 3, Removed: 2, Repeated: 1, RepeatedIDs: []string{"4"}}
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("with %d bytes: %+v, %v; want %+v", memory, got, err, want)
		}
		if err := b.Add(raw(`{}`)); err == nil {
			t.Error("a batch that has ended takes a document")
		}
	}
}

func TestRefusedDocumentsLeaveTheBatchUsable(t *testing.T) {
	var wide strings.Builder
	for i := range 10_001 {
		fmt.Fprintf(&wide, `,"f%d":1`, i)
	}
	d := newDisk(nil)
	must(t, write(open(t, d, options{}), func(b *batch) error {
		for want, doc := range map[string]document.Document{
			"invalid JSON":             raw(`{"a":`),
			"must be a JSON object":    raw(`[1]`),
			"limit of 64 MiB":          {JSON: make([]byte, document.MaxBytes+1)},
			"limit of 128 levels":      raw(strings.Repeat(`{"a":`, 129) + "1" + strings.Repeat("}", 129)),
			"limit of 10000 distinct":  raw("{" + wide.String()[1:] + "}"),
			"limit of 1024 bytes":      raw(`{"` + strings.Repeat("k", 1025) + `":1}`),
			"must be a string or a nu": raw(`{"id":true}`),
			"not valid UTF-8":          {ID: "\xff", JSON: []byte(`{}`)},
			"holds a NUL":              {ID: "1", Source: "a\x00", JSON: []byte(`{}`)},
		} {
			for _, err := range []error{b.Add(doc), b.Update(doc)} {
				if _, ok := errors.AsType[*document.Error](err); !ok || !strings.Contains(err.Error(), want) {
					t.Errorf("got %v, want %q", err, want)
				}
			}
		}
		if b.SetCheckpoint(1, []byte("{")) == nil || b.SetSettings(invertedindex.Settings{Language: "xx"}) == nil {
			t.Error("a bad mark or language was taken")
		}
		return edit("1=one")(b)
	}))
	if got := stored(t, d); got != "1=one" {
		t.Errorf("the index holds %q", got)
	}
}

func TestInputAtTheLimits(t *testing.T) {
	var wide strings.Builder
	for i := range 9_998 {
		fmt.Fprintf(&wide, `"f%d":"wide",`, i)
	}
	d := newDisk(nil)
	ix := open(t, d, options{})
	must(t, write(ix, func(b *batch) error {
		return errors.Join(
			b.Add(raw("{"+wide.String()+`"text":"`+strings.Repeat("x", 70_000)+" after \xff\xfe beyond\"}")),
			b.Add(raw(strings.Repeat(`{"a":`, 128)+`"deep"`+strings.Repeat("}", 128))),
			b.Add(raw(`{}`)))
	}))
	must(t, invertedindex.CheckIn(t.Context(), d))
	for _, word := range []string{"wide", "after", "beyond", "deep"} {
		if n := total(t, ix, word); n != 1 {
			t.Errorf("%q has %d hits", word, n)
		}
	}
	if err := write(ix, edit("1=one field too many")); err == nil {
		t.Error("a later commit passed the limit on fields")
	}
}

func TestNothingCommittedLeavesNoTrace(t *testing.T) {
	parent := t.TempDir()
	dir := filepath.Join(parent, "a", "b")
	ix := open(t, storage.Disk(dir), options{Memory: 1})
	ctx, interrupt := context.WithCancel(t.Context())
	b, err := ix.Begin(ctx)
	must(t, errors.Join(err, edit("1=one", "2=two")(b)))
	if _, err := invertedindex.Open(dir, options{MustExist: true}); !errors.Is(err, invertedindex.ErrNoIndex) {
		t.Errorf("before the first commit, opening gives %v", err)
	}
	interrupt()
	if _, err := b.Commit(); !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupted commit gives %v", err)
	}
	must(t, ix.Close())
	if left, _ := os.ReadDir(parent); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
	if _, err := ix.Begin(t.Context()); !errors.Is(err, invertedindex.ErrClosed) {
		t.Errorf("a closed index gives %v", err)
	}
}

func TestOtherPeoplesFilesAreLeftAlone(t *testing.T) {
	if _, err := invertedindex.OpenIn(newDisk(map[string][]byte{"thesis.txt": {}}), options{}); !errors.Is(err, invertedindex.ErrNotIndex) {
		t.Errorf("a folder with other files gives %v", err)
	}
	d := newDisk(nil)
	must(t, write(open(t, d, options{}), edit("1=one")))
	files := d.files()
	theirs := []string{"notes.txt", "7.nwseg", "00000099.nwseg.bak", "00000099-x.nwdel"}
	for _, name := range append(theirs, "00000099.nwseg") {
		files[name] = []byte("kept")
	}
	d = newDisk(files)
	ix := open(t, d, options{})
	must(t, errors.Join(invertedindex.CheckIn(t.Context(), d), write(ix, edit())))
	if d.files()["00000099.nwseg"] != nil {
		t.Error("a killed writer's leftover stays")
	}
	must(t, errors.Join(write(ix, edit("1=un")), ix.Close()))
	for _, name := range theirs {
		if string(d.files()[name]) != "kept" {
			t.Errorf("%s was touched", name)
		}
	}
}

func TestNewerFormatIsRefusedUntouched(t *testing.T) {
	line := fmt.Appendf(nil, `{"format":%d,"segments":"elsewhere"}`, invertedindex.FormatVersion+1)
	d := newDisk(map[string][]byte{"nearword.manifest": fmt.Appendf(line, "\n%08x\n", checked.Sum(line))})
	_, openErr := invertedindex.OpenIn(d, options{})
	_, exportErr := invertedindex.ExportIn(t.Context(), d, nil)
	for _, err := range []error{openErr, exportErr, invertedindex.CheckIn(t.Context(), d)} {
		if !errors.Is(err, invertedindex.ErrNewer) || !strings.Contains(err.Error(), "upgrade") {
			t.Errorf("got %v", err)
		}
	}
}

func TestSettingsThatChangeTheWords(t *testing.T) {
	ix := open(t, newDisk(nil), options{})
	must(t, write(ix, edit("zebra=chevaux")))
	for _, c := range []struct {
		patch, word string
		want        int
	}{
		{`{}`, "cheval", 0},
		{`{"language":"fr"}`, "cheval", 1},
		{`{}`, "zebra", 0},
		{`{"fields":[{"name":"id"}]}`, "zebra", 1},
		{`{"fields":null}`, "zebra", 0},
		{`{"idField":"sku"}`, "zebra", 1},
	} {
		must(t, write(ix, func(b *batch) error {
			settings, err := b.Settings().Patch([]byte(c.patch))
			return errors.Join(err, b.SetSettings(settings))
		}))
		if got := total(t, ix, c.word); got != c.want {
			t.Errorf("after %s, %q has %d hits, want %d", c.patch, c.word, got, c.want)
		}
	}
}

func TestSourcesReplaceTheirOwnDocuments(t *testing.T) {
	ix := open(t, newDisk(nil), options{})
	add := func(b *batch, source, fingerprint, id string) error {
		return b.Add(document.Document{ID: id, JSON: []byte(`{}`), Source: source, Fingerprint: fingerprint})
	}
	must(t, write(ix, func(b *batch) error {
		return errors.Join(add(b, "/a", "1", "a1"), add(b, "/a", "1", "a2"), add(b, "/ab", "1", "ab"), add(b, "/c", "1", "c"), add(b, "/d", "1", "d"))
	}))
	must(t, write(ix, func(b *batch) error {
		return errors.Join(add(b, "/a", "2", "a3"), add(b, "/e", "2", "d"), add(b, "/a", "2", "a4"), b.Update(raw(`{"id":"a4"}`)), b.DeleteSource("/c"))
	}))
	s := snapshotOf(t, ix)
	sources, err := s.Sources("/a")
	if got := listing(t, s); got != "ab= a3= d= a4=" || err != nil || !maps.Equal(sources, map[string]string{"/a": "2", "/ab": "1"}) {
		t.Errorf("the index holds %q from %v (%v)", got, sources, err)
	}
	if doc, _ := s.Get("a4"); doc.Source != "/a" {
		t.Errorf("an updated document has the source %q", doc.Source)
	}
}

func TestRefreshOpensOnlyWhatIsNew(t *testing.T) {
	d := newDisk(nil)
	writer, reader := open(t, d, options{Memory: 1}), open(t, d, options{})
	must(t, errors.Join(write(writer, edit("1=one")), reader.Refresh()))
	first := snapshotOf(t, reader)
	must(t, reader.Refresh())
	if snapshotOf(t, reader) != first {
		t.Error("an unchanged index gave a new snapshot")
	}
	must(t, errors.Join(write(writer, func(b *batch) error { return errors.Join(edit("2=two")(b), b.SetCheckpoint(7, []byte(`"x"`))) }), reader.Refresh()))
	second := snapshotOf(t, reader)
	sequence, note := second.Checkpoint()
	if segment.SetOf(second).Segments[0] != segment.SetOf(first).Segments[0] || listing(t, first) != "1=one" || second.Len() != 2 || sequence != 7 || string(note) != `"x"` {
		t.Errorf("the snapshots hold %q and %q, marked %d %s", listing(t, first), listing(t, second), sequence, note)
	}
}

func TestAPageWhoseSectionWasJustReplacedIsNotFound(t *testing.T) {
	ix := open(t, newDisk(nil), options{})
	must(t, write(ix, func(b *batch) error { return b.Add(document.Document{ID: "1", Page: "p", JSON: []byte(`{}`)}) }))
	must(t, write(ix, func(b *batch) error {
		addErr := edit("1=alone")(b)
		found, err := b.Delete("p")
		if found {
			t.Error("the page was found")
		}
		return errors.Join(addErr, err)
	}))
	if got := listing(t, snapshotOf(t, ix)); got != "1=alone" {
		t.Errorf("the index holds %q", got)
	}
}

func TestASourceWithANULIsRefused(t *testing.T) {
	ix := open(t, newDisk(nil), options{})
	for _, id := range []string{"", "given"} {
		err := write(ix, func(b *batch) error {
			return b.Add(document.Document{ID: id, JSON: []byte(`{"id":1}`), Source: "a\x00b"})
		})
		if _, refused := errors.AsType[*document.Error](err); !refused {
			t.Errorf("with the id %q, Add gives %v", id, err)
		}
	}
}

func TestAFolderWithoutANameIsRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	_, openErr := invertedindex.Open("", options{})
	_, exportErr := invertedindex.Export(t.Context(), "", io.Discard)
	backupErr := snapshotOf(t, open(t, newDisk(nil), options{})).Backup(t.Context(), "")
	for _, err := range []error{openErr, exportErr, backupErr, invertedindex.Check(t.Context(), "")} {
		if err == nil || !strings.Contains(err.Error(), "its name is empty") {
			t.Errorf("got %v", err)
		}
	}
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("%v is left in the working folder", left)
	}
}

func TestDeleteWhereRefusesAnUnknownField(t *testing.T) {
	ix := open(t, newDisk(nil), options{})
	must(t, write(ix, func(b *batch) error {
		deletes := func(filter string, want int, refusal string) {
			t.Helper()
			if n, err := b.DeleteWhere(filter); n != want || !strings.Contains(fmt.Sprint(err), cmp.Or(refusal, "<nil>")) {
				t.Errorf("%s deletes %d, with %v; want %d, with %q", filter, n, err, want, refusal)
			}
		}
		deletes("yaer != 1950", 0, "") // an empty index knows every field
		must(t, errors.Join(b.Add(raw(`{"id":1,"year":1950}`)), b.Add(raw(`{"id":2,"made":{"in":"Kyoto"}}`))))
		deletes("id = 1 OR yaer != 1950", 0, `at character 11: there is no field "yaer"; did you mean "year"?`)
		deletes("made EXISTS", 1, "")
		b.AllowUnknownFields()
		deletes("yaer = 1950", 0, "")
		deletes("yaer != 1950", 1, "")
		return nil
	}))
}

func TestRefreshKeepsTheLastCommitWhileTheFolderIsGone(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows does not rename a folder whose files are mapped")
	}
	dir := filepath.Join(t.TempDir(), "index")
	create := func(edits ...string) {
		ix := open(t, storage.Disk(dir), options{})
		must(t, errors.Join(write(ix, edit(edits...)), ix.Close()))
	}
	create("1=one")
	reader := open(t, storage.Disk(dir), options{})
	expect := func(when string, want error, documents string) {
		t.Helper()
		if err := reader.Refresh(); !errors.Is(err, want) || listing(t, snapshotOf(t, reader)) != documents {
			t.Errorf("%s, Refresh gives %v and leaves %q", when, err, listing(t, snapshotOf(t, reader)))
		}
	}
	must(t, os.Rename(dir, dir+".old"))
	expect("after renaming", invertedindex.ErrNoIndex, "1=one")
	if err := write(reader, edit("2=two")); !errors.Is(err, invertedindex.ErrNoIndex) {
		t.Errorf("writing gives %v", err)
	}
	must(t, os.Rename(dir+".old", dir))
	expect("once it is back", nil, "1=one")
	must(t, errors.Join(os.RemoveAll(dir), os.Mkdir(dir, 0o777)))
	expect("after emptying", invertedindex.ErrNoIndex, "1=one")
	create("3=three")
	expect("once it is replaced", nil, "3=three")
}

func TestAnIndexThatUnlocksWhenIdleStillHasOneWriterAtATime(t *testing.T) {
	d := newDisk(nil)
	first, second := open(t, d, options{UnlockWhenIdle: true}), open(t, d, options{UnlockWhenIdle: true})
	locked := func(when string) {
		t.Helper()
		if err := write(second, edit("9=nine")); !errors.Is(err, invertedindex.ErrLocked) {
			t.Errorf("%s, another writer gets %v", when, err)
		}
	}
	resume := first.PauseMerges()
	must(t, write(first, func(b *batch) error {
		locked("during a batch")
		return edit("1=one", "2=two")(b)
	}))
	locked("during a merge")
	resume()
	must(t, first.AwaitMerges())
	must(t, errors.Join(write(second, edit("3=three", "-1")), second.AwaitMerges()))
	must(t, errors.Join(write(first, edit("4=four")), first.Compact(t.Context()), first.AwaitMerges()))
	if got := stored(t, d); got != "2=two 3=three 4=four" || d.locked {
		t.Errorf("the index holds %q, and is locked: %v", got, d.locked)
	}
}

func TestADocumentThatWouldTakeTooMuchMemoryIsRefused(t *testing.T) {
	distinct := func(n, letters int) string {
		var text strings.Builder
		for i := range n {
			fmt.Fprintf(&text, "%0*d ", letters, i)
		}
		return `"` + text.String() + `"`
	}
	shapes := map[string]string{
		"limit of 1000000 distinct words": distinct(1_000_001, 7),
		"limit of 16 MiB of distinct":     distinct(70_000, 250),
		"limit of 1000000 values":         "[" + strings.Repeat("null,", 1_000_000) + "null]",
	}
	if !testing.Short() {
		shapes["limit of 20000000 words"] = `"` + strings.Repeat("a ", 20_000_001) + `"`
	}
	ix := open(t, newDisk(nil), options{})
	must(t, write(ix, func(b *batch) error {
		for want, value := range shapes {
			err := b.Add(raw(`{"text":` + value + `}`))
			if _, ok := errors.AsType[*document.Error](err); !ok || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
		return edit("book=" + strings.Repeat("It was a dark and stormy night. ", 70_000))(b)
	}))
	if n := total(t, ix, "stormy"); n != 1 {
		t.Errorf("a long book has %d hits", n)
	}
}

func TestADocumentStoredPastTheLimitsIsStillMergedAndReindexed(t *testing.T) {
	ix := open(t, newDisk(nil), options{})
	object := `{"text":"chevaux","empty":[` + strings.Repeat("null,", 1_000_000) + "null]}"
	must(t, write(ix, func(b *batch) error { return b.AddUnchecked(document.Document{ID: "1", JSON: []byte(object)}) }))
	must(t, errors.Join(write(ix, edit("2=two")), ix.Compact(t.Context())))
	must(t, write(ix, func(b *batch) error { return b.SetSettings(invertedindex.Settings{Language: "fr"}) }))
	if n := total(t, ix, "cheval"); n != 1 {
		t.Errorf("it has %d hits", n)
	}
}
