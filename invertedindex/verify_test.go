package invertedindex_test

import (
	"bytes"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/invertedindex"
)

// rotten returns an index whose one segment was read in full, and in which the id
// "apple" has since turned into "aqple" on the disk.
func rotten(t *testing.T) (ix *index, file string) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows does not let a mapped file be written")
	}
	dir := t.TempDir()
	ix = open(t, storage.Disk(dir), options{})
	must(t, write(ix, edit("apple=one", "berry=two", "cherry=three", "damson=four", "elder=five")))
	must(t, errors.Join(write(ix, edit("-elder")), ix.AwaitMerges())) // too few deletions for a merge
	listing(t, snapshotOf(t, ix))
	files, _ := filepath.Glob(filepath.Join(dir, "*.nwseg"))
	data, err := os.ReadFile(files[0])
	must(t, err)
	f, err := os.OpenFile(files[0], os.O_WRONLY, 0)
	must(t, err)
	_, err = f.WriteAt([]byte("q"), int64(bytes.Index(data, []byte("appleberry"))+1))
	must(t, errors.Join(err, f.Close()))
	return ix, files[0]
}

func TestAWriteVerifiesAgainWhatWasReadBefore(t *testing.T) {
	for name, step := range map[string]func(*index) error{
		"compacting": func(ix *index) error { return ix.Compact(t.Context()) },
		"deleting":   func(ix *index) error { return write(ix, edit("-apple")) },
		"deleting by a filter": func(ix *index) error {
			return write(ix, func(b *batch) error { _, err := b.DeleteWhere("id = aqple"); return err })
		},
		"re-indexing": func(ix *index) error {
			return write(ix, func(b *batch) error { return b.SetSettings(invertedindex.Settings{Language: "fr"}) })
		},
		"updating": func(ix *index) error {
			return write(ix, func(b *batch) error { return b.Update(raw(`{"id":"apple"}`)) })
		},
		"replacing":  func(ix *index) error { return write(ix, edit("apple=un")) },
		"backing up": func(ix *index) error { return snapshotOf(t, ix).Backup(t.Context(), t.TempDir()) },
	} {
		ix, file := rotten(t)
		if err := step(ix); !names(err, file) {
			t.Errorf("%s gives %v", name, err)
		}
		if err := invertedindex.Check(t.Context(), filepath.Dir(file)); !names(err, file) {
			t.Errorf("after %s, a check gives %v", name, err)
		}
	}
}

func TestMergesGoOnAroundADamagedSegment(t *testing.T) {
	s := newSpecimen(t, 200)
	name := "00000002.nwseg"
	ix := open(t, s.with(name, flipped(s.files[name], 5000)), options{})
	for i := range 6 {
		must(t, write(ix, edit(fmt.Sprint("new", i, "=word"))))
		if err := ix.AwaitMerges(); !names(err, name) {
			t.Fatalf("merging gives %v", err)
		}
	}
	if stats, err := snapshotOf(t, ix).Stats(); err != nil || stats.Segments != 2 {
		t.Errorf("there are %d segments (%v), want the damaged one and one more", stats.Segments, err)
	}
}

func TestAPanicInABackgroundMergeIsLoggedWithItsStack(t *testing.T) {
	var log strings.Builder
	d := newDisk(nil)
	ix := open(t, d, options{Logger: slog.New(slog.NewTextHandler(&log, nil))})
	resume := ix.PauseMerges()
	must(t, errors.Join(write(ix, edit("1=one")), write(ix, edit("2=two"))))
	d.before = func(op, _ string) error {
		if op == "create" {
			panic("oops")
		}
		return nil
	}
	resume()
	err := ix.AwaitMerges()
	if !strings.Contains(fmt.Sprint(err), "a bug in Nearword") || !strings.Contains(log.String(), "verify_test.go") {
		t.Errorf("merging gives %v, and logs %s", err, &log)
	}
	d.before = nil
	must(t, errors.Join(write(ix, edit("3=three")), ix.Close()))
	if got := stored(t, d); got != "1=one 2=two 3=three" {
		t.Errorf("the index holds %q", got)
	}
}
