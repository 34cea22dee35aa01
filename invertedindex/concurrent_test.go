package invertedindex_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query"
)

// Each commit rewrites a pair of documents with one word, so that a reader who
// saw half of a commit would count an odd number of hits.
func TestReadersDuringCommitsAndMerges(t *testing.T) {
	t.Parallel()
	for name, folder := range map[string]storage.Folder{"simulated": newDisk(nil), "real": storage.Disk(t.TempDir())} {
		t.Run(name, func(t *testing.T) { readWhileWriting(t, folder) })
	}
}

func readWhileWriting(t *testing.T, folder storage.Folder) {
	ix := open(t, folder, options{})
	must(t, write(ix, edit("a=pair", "b=pair")))
	other := open(t, folder, options{}) // as another process would
	readers := []func() error{
		func() error { return searchPairs(t, ix) },
		func() error { return errors.Join(other.Refresh(), searchPairs(t, other)) },
		func() error { return invertedindex.CheckIn(t.Context(), folder) },
		func() error { return backUpPairs(t, other) },
		func() error {
			n, err := invertedindex.ExportIn(t.Context(), folder, io.Discard)
			if n%2 != 0 {
				return fmt.Errorf("%d documents were exported", n)
			}
			return err
		},
	}
	var (
		group   sync.WaitGroup
		commits = make([]chan struct{}, len(readers))
	)
	for i, read := range readers {
		commits[i] = make(chan struct{}, 4)
		group.Go(func() {
			for range commits[i] {
				if err := read(); err != nil {
					t.Errorf("reader %d: %v", i, err)
				}
			}
		})
	}
	for n := 0; n < effort(15, 40, 1000) && !t.Failed(); n++ {
		for _, c := range commits {
			c <- struct{}{}
			c <- struct{}{}
		}
		err := write(ix, edit(fmt.Sprintf("a%d=pair %d", n%17, n), fmt.Sprintf("b%d=pair", n%17)))
		if n%10 == 9 {
			err = errors.Join(err, ix.Compact(t.Context()))
		}
		if err != nil {
			t.Error(err)
		}
	}
	for _, c := range commits {
		close(c)
	}
	group.Wait()
	must(t, errors.Join(ix.Close(), other.Close()))
	if d, ok := folder.(*disk); ok && d.mappings != 0 {
		t.Errorf("%d mappings are left open", d.mappings)
	}
}

func searchPairs(t *testing.T, ix *index) error {
	s, err := ix.Snapshot()
	if err != nil {
		return err
	}
	result, err := query.Search(t.Context(), s, query.Query{Text: "paur", Facets: []query.Facet{{Field: "id"}}})
	docs := s.Len()
	s.Release()
	if err != nil {
		return err
	}
	if id := result.Hits[0].ID; result.Total != docs || docs%2 != 0 || !strings.Contains(string(result.Hits[0].Document), id) {
		return fmt.Errorf("%d hits among %d documents, the first %q", result.Total, docs, id)
	}
	return nil
}

func backUpPairs(t *testing.T, ix *index) error {
	s, err := ix.Snapshot()
	if err != nil {
		return err
	}
	defer s.Release()
	folder := newDisk(nil)
	if err := invertedindex.BackupIn(s, t.Context(), folder); err != nil {
		return err
	}
	copied, err := invertedindex.OpenIn(folder.cut(func(dirChange) bool { return false }), options{MustExist: true})
	if err != nil {
		return err
	}
	return errors.Join(searchPairs(t, copied), copied.Close())
}

func TestSnapshotOutlivesItsFilesAndResultsTheirMappings(t *testing.T) {
	d := newDisk(nil)
	ix := open(t, d, options{})
	must(t, write(ix, edit("1=amber ring", "2=amber bead")))
	s, err := ix.Snapshot()
	must(t, errors.Join(err, write(ix, edit("-1", "-2", "3=jet")), ix.Compact(t.Context()), ix.Close()))

	result, searchErr := query.Search(t.Context(), s, query.Query{Text: "ambre", Explain: true, Facets: []query.Facet{{Field: "text"}}})
	doc, getErr := s.Get("1")
	stats, err := s.Stats()
	must(t, errors.Join(searchErr, getErr, err))
	show := func() string { return asJSON(t, result, doc, stats) }
	before := show()
	s.Release()
	if after := show(); result.Total != 2 || after != before || d.mappings != 0 {
		t.Errorf("with %d mappings open, %d hits became\n%s\nfrom\n%s", d.mappings, result.Total, after, before)
	}
}

func TestChangesDuringAMergeAreKept(t *testing.T) {
	for edits, want := range map[string]string{
		"-1":          "2=b 3=c 4=d",
		"-3 -4 2=B":   "1=a 2=B",
		"-1 -2 -3 -4": "",
	} {
		d := newDisk(nil)
		ix := open(t, d, options{})
		resume := ix.PauseMerges()
		must(t, errors.Join(write(ix, edit("0=z", "1=a", "2=b")), write(ix, edit("3=c", "4=d", "-0"))))
		var (
			done      atomic.Bool
			meanwhile error
		)
		d.before = func(op, _ string) error {
			if op == "close" && !done.Swap(true) {
				meanwhile = write(ix, edit(strings.Fields(edits)...))
			}
			return nil
		}
		resume()
		must(t, ix.AwaitMerges())
		if got := stored(t, d); got != want || meanwhile != nil {
			t.Errorf("after %q the index holds %q (%v), want %q", edits, got, meanwhile, want)
		}
	}
}

func TestCloseEndsEveryWriter(t *testing.T) {
	for range effort(10, 40, 2000) {
		d := newDisk(nil)
		ix := open(t, d, options{})
		must(t, write(ix, edit("1=one", "2=two")))
		var (
			closed atomic.Bool
			group  sync.WaitGroup
		)
		must(t, ix.AwaitMerges())
		d.before = func(op, name string) error {
			if closed.Load() {
				t.Errorf("%s %s after Close", op, name)
			}
			return nil
		}
		started := make(chan struct{})
		group.Go(func() { _ = write(ix, edit("1=un")); close(started); _ = write(ix, edit("2=deux")) })
		group.Go(func() { <-started; _ = ix.Compact(t.Context()) })
		<-started
		must(t, ix.Close())
		closed.Store(true)
		group.Wait()
		if got := stored(t, d); got != "2=two 1=un" && got != "1=un 2=deux" {
			t.Fatalf("the index holds %q", got)
		}
	}
}
