package invertedindex_test

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/invertedindex"
)

func withSynonyms(n int) invertedindex.Settings {
	synonyms := map[string][]string{}
	for i := range n {
		synonyms[fmt.Sprint("word", i)] = []string{fmt.Sprint("other", i)}
	}
	return invertedindex.Settings{Synonyms: synonyms}
}

func largeNote(n int) []byte { return fmt.Appendf(nil, `"%70000d"`, n) }

// attach sets n synonyms, and a note that is too large for the manifest.
func attach(n int) func(*batch) error {
	return func(b *batch) error {
		return errors.Join(b.SetSettings(withSynonyms(n)), b.SetCheckpoint(1, largeNote(n)))
	}
}

func attachmentsIn(d *disk) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(d.files())), func(name string) bool { return !strings.HasSuffix(name, ".nwjson") })
}

func expectAttached(t *testing.T, ix *index, n int) {
	t.Helper()
	s := snapshotOf(t, ix)
	if _, note := s.Checkpoint(); !reflect.DeepEqual(s.Settings(), withSynonyms(n)) || !bytes.Equal(note, largeNote(n)) {
		t.Errorf("the index has %d synonyms, want %d, and a note of %d bytes", len(s.Settings().Synonyms), n, len(note))
	}
}

func TestACommitDoesNotRewriteLargeSettingsOrALargeNote(t *testing.T) {
	d := newDisk(nil)
	ix := open(t, d, options{})
	must(t, write(ix, attach(1000)))
	first := attachmentsIn(d)
	must(t, errors.Join(write(ix, edit("1=one")), write(ix, attach(1000)), ix.Compact(t.Context())))
	if size := len(d.files()["nearword.manifest"]); size > 1000 || len(first) != 2 || !slices.Equal(attachmentsIn(d), first) {
		t.Errorf("the manifest has %d bytes, and the attachments %q became %q", size, first, attachmentsIn(d))
	}
	reader := open(t, d, options{})
	expectAttached(t, reader, 1000)

	must(t, errors.Join(write(ix, attach(2000)), reader.Refresh()))
	expectAttached(t, reader, 2000)
	copied := newDisk(nil)
	must(t, invertedindex.BackupIn(snapshotOf(t, ix), t.Context(), copied))
	expectAttached(t, open(t, copied, options{}), 2000)

	must(t, write(ix, func(b *batch) error { return errors.Join(b.SetSettings(withSynonyms(1)), b.SetCheckpoint(2, nil)) }))
	if left := attachmentsIn(d); len(left) > 0 {
		t.Errorf("%q are left", left)
	}
}

func TestSnapshotsShareUnchangedSettings(t *testing.T) {
	for _, n := range []int{1, 1000} {
		d := newDisk(nil)
		writer := open(t, d, options{})
		must(t, write(writer, attach(n)))
		reader := open(t, d, options{})
		identities := func() (maps [2]uintptr) {
			for i, ix := range []*index{writer, reader} {
				maps[i] = reflect.ValueOf(snapshotOf(t, ix).Settings().Synonyms).Pointer()
			}
			return maps
		}
		before := identities()
		must(t, errors.Join(write(writer, edit("1=one")), write(writer, attach(n)), reader.Refresh()))
		if identities() != before {
			t.Errorf("%d synonyms were copied", n)
		}
	}
}

func TestADamagedAttachmentIsReportedAndCostsNoDocument(t *testing.T) {
	d := newDisk(nil)
	must(t, write(open(t, d, options{}), func(b *batch) error { return errors.Join(attach(1000)(b), edit("1=one")(b)) }))
	s, attachments := &specimen{files: d.files()}, attachmentsIn(d)
	for i, name := range attachments {
		data := s.files[name]
		for how, data := range map[string][]byte{"missing": nil, "flipped": flipped(data, 5000), "cut": data[:100], "swapped": s.files[attachments[1-i]]} {
			damaged := s.with(name, data)
			_, err := invertedindex.OpenIn(damaged, options{})
			if checkErr := invertedindex.CheckIn(t.Context(), damaged); !names(err, name) || !names(checkErr, name) {
				t.Errorf("%s %s: opening gives %v, and checking %v", name, how, err, checkErr)
			}
			if n, err := invertedindex.ExportIn(t.Context(), damaged, &bytes.Buffer{}); n != 1 || err != nil {
				t.Errorf("%s %s: export gives %d documents and %v", name, how, n, err)
			}
		}
	}
}

func BenchmarkCommitWithSynonyms(b *testing.B) {
	for _, n := range []int{0, 1000, 10_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			ix, err := invertedindex.OpenMemory(options{})
			must(b, err)
			defer ix.Close()
			must(b, write(ix, func(b *batch) error { return b.SetSettings(withSynonyms(n)) }))
			b.ReportAllocs()
			for b.Loop() {
				must(b, write(ix, edit("1=one")))
			}
		})
	}
}
