package invertedindex_test

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"runtime"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query"
)

// A specimen is a sound index with two segments and some deletions.
type specimen struct {
	files   map[string][]byte
	queries []query.Query
	answers []string
	export  string
}

func newSpecimen(t *testing.T, docs int) *specimen {
	d, r := newDisk(nil), rand.New(rand.NewPCG(3, 0))
	ix := open(t, d, options{})
	defer ix.PauseMerges()()
	for _, ids := range [][2]int{{0, docs}, {docs - 1, docs + 1}} {
		must(t, write(ix, func(b *batch) (err error) {
			for id := ids[0]; id < ids[1] && err == nil; id++ {
				err = b.Add(raw(randomObject(r, fmt.Sprint(id))))
			}
			return err
		}))
	}
	s := &specimen{files: d.files(), queries: probes()}
	for _, q := range s.queries {
		answer, err := answers(ix, q)
		must(t, err)
		s.answers = append(s.answers, answer)
	}
	var out strings.Builder
	_, err := invertedindex.ExportIn(t.Context(), d, &out)
	must(t, err)
	s.export = out.String()
	if len(s.files) != 4 {
		t.Fatalf("the specimen has the files %q", slices.Sorted(maps.Keys(s.files)))
	}
	return s
}

// with returns the specimen with other bytes in one file, or with nil without it.
func (s *specimen) with(name string, data []byte) *disk {
	files := maps.Clone(s.files)
	files[name] = data
	if data == nil {
		delete(files, name)
	}
	return newDisk(files)
}

func names(err error, file string) bool {
	damage, ok := errors.AsType[*invertedindex.DamageError](err)
	return ok && strings.HasSuffix(damage.File, file) && strings.Contains(err.Error(), file)
}

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// try holds a damaged copy to the promise, and counts the queries that it still answers.
func (s *specimen) try(t *testing.T, name string, data []byte, how string) (answered int) {
	t.Helper()
	d, before := s.with(name, data), allocated()
	if err := invertedindex.CheckIn(t.Context(), d); !names(err, name) {
		t.Fatalf("%s %s: check gives %v", name, how, err)
	}
	s.tryExport(t, d, name, how)
	ix, err := invertedindex.OpenIn(d, options{})
	if err != nil && !names(err, name) {
		t.Fatalf("%s %s: opening gives %v", name, how, err)
	}
	for i := 0; ix != nil && i < len(s.queries); i++ {
		got, err := answers(ix, s.queries[i])
		if err == nil && got == s.answers[i] {
			answered++
		} else if !names(err, name) {
			t.Fatalf("%s %s: query %d gives %v %s", name, how, i, err, difference(got, s.answers[i]))
		}
	}
	if ix != nil {
		must(t, ix.Close())
	}
	if used := allocated() - before; used > 64<<20 || d.mappings != 0 {
		t.Fatalf("%s %s: %d bytes were allocated and %d mappings left", name, how, used, d.mappings)
	}
	return answered
}

// tryExport wants every document either rescued as it was, or counted as lost.
func (s *specimen) tryExport(t *testing.T, d *disk, name, how string) {
	t.Helper()
	var out strings.Builder
	n, err := invertedindex.ExportIn(t.Context(), d, &out)
	if err != nil && !names(err, name) || err == nil && out.String() != s.export {
		t.Fatalf("%s %s: export gives %d documents and %v", name, how, n, err)
	}
	want, got := slices.Collect(strings.Lines(s.export)), map[string]bool{}
	for line := range strings.Lines(out.String()) {
		got[line] = true
	}
	missing := len(slices.DeleteFunc(want, func(line string) bool { return got[line] }))
	extra := n - (strings.Count(s.export, "\n") - missing)
	if strings.HasSuffix(name, ".nwdel") {
		extra-- // the replaced document
	}
	if extra != 0 || err != nil && !strings.HasSuffix(err.Error(), fmt.Sprintf("lost: %d", missing)) {
		t.Fatalf("%s %s: export lacks %d documents, has %d too many, and gives %v", name, how, missing, extra, err)
	}
}

func flipped(data []byte, at int) []byte {
	data = bytes.Clone(data)
	data[at] ^= 1 << (at % 8)
	return data
}

func TestEveryByteFlippedAndEveryFileCutOrMissing(t *testing.T) {
	s := newSpecimen(t, 4)
	for name, data := range s.files {
		s.try(t, name, nil, "missing")
		for at := 0; at < len(data); at += effort(17, 1, 1) {
			s.try(t, name, flipped(data, at), fmt.Sprint("flipped at ", at))
		}
		for size := 0; size < len(data); size += effort(101, 7, 1) {
			s.try(t, name, data[:size], fmt.Sprint("cut to ", size))
		}
	}
}

// A small file is one block, which opening verifies. In a large one, damage must
// be caught by whichever query first touches it.
func TestDamageThatOnlySomeQueriesTouch(t *testing.T) {
	s := newSpecimen(t, 900)
	answered, refused := 0, 0
	for name, data := range s.files {
		for at := 0; at < len(data); at += effort(9973, 1201, 61) {
			n := s.try(t, name, flipped(data, at), fmt.Sprint("flipped at ", at))
			if n > 0 {
				answered, refused = answered+n, refused+len(s.queries)-n
			}
		}
		s.try(t, name, data[:len(data)/4], "cut to a quarter")
	}
	if answered == 0 || refused == 0 {
		t.Errorf("damaged indexes that opened answered %d queries and refused %d, want some of each", answered, refused)
	}
}

func TestSwappedFilesAreDamage(t *testing.T) {
	s := newSpecimen(t, 4)
	segments := slices.DeleteFunc(slices.Sorted(maps.Keys(s.files)), func(name string) bool { return !strings.HasSuffix(name, ".nwseg") })
	if _, err := invertedindex.OpenIn(s.with(segments[0], s.files[segments[1]]), options{}); !names(err, segments[0]) {
		t.Errorf("opening gives %v", err)
	}
}

func TestDamageIsNeitherMergedNorBackedUp(t *testing.T) {
	s := newSpecimen(t, 900)
	name := slices.Min(slices.Collect(maps.Keys(s.files)))
	ix, copied := open(t, s.with(name, flipped(s.files[name], 5000)), options{}), newDisk(nil)
	if err := invertedindex.BackupIn(snapshotOf(t, ix), t.Context(), copied); !names(err, name) || len(copied.files()) > 0 {
		t.Errorf("backing up gives %v and leaves %d files", err, len(copied.files()))
	}
	if err := ix.Compact(t.Context()); !names(err, name) {
		t.Errorf("compacting gives %v", err)
	}
}

func TestCheckNoticesTwoDocumentsWithOneID(t *testing.T) {
	for _, commits := range [][]string{{"1=one", "2=two"}, {"2=two"}} {
		d := newDisk(nil)
		ix := open(t, d, options{})
		must(t, write(ix, edit(commits...)))
		must(t, write(ix, func(b *batch) error {
			err := edit("2=deux")(b)
			flushErr := b.Flush()
			b.Undelete()
			return errors.Join(err, flushErr)
		}))
		if err := invertedindex.CheckIn(t.Context(), d); err == nil || !strings.Contains(err.Error(), `2 documents have the id "2"`) {
			t.Errorf("check gives %v", err)
		}
	}
}

func TestFileThatShrinksWhileMapped(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows does not let a mapped file shrink")
	}
	s, dir := newSpecimen(t, 900), storage.Disk(t.TempDir())
	for name, data := range s.files {
		must(t, os.WriteFile(dir.Path(name), data, 0o666))
	}
	ix := open(t, dir, options{})
	must(t, os.Truncate(dir.Path(slices.Min(slices.Collect(maps.Keys(s.files)))), 0))
	if _, err := answers(ix, s.queries...); !names(err, string(dir)) {
		t.Errorf("searching gives %v", err)
	}
	if err := ix.Compact(t.Context()); !names(err, ".nwseg") {
		t.Errorf("compacting gives %v", err)
	}
}
