package invertedindex

import (
	"errors"
	"io/fs"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/internal/index/storage"
)

// A mapped is a segment's file, shared by every snapshot that has the segment
// and unmapped when the last of them lets go.
type mapped struct {
	*segment.Segment
	entry   fileEntry
	mapping storage.Mapping
	refs    atomic.Int64
	damage  atomic.Pointer[DamageError] // what a merge or an upgrade has found
}

func (m *mapped) hold() { m.refs.Add(1) }

func (m *mapped) release() {
	if m.refs.Add(-1) == 0 {
		_ = m.mapping.Close() // nothing can be done about a mapping that will not go
	}
}

// mapSegment opens a segment's file, and holds it once.
func mapSegment(folder storage.Folder, name string) (*mapped, error) {
	path := folder.Path(name)
	mapping, err := folder.Map(name)
	if err != nil {
		return nil, missingIsDamage(path, err)
	}
	m := &mapped{mapping: mapping}
	m.hold()
	err = checked.Protect(path, func() error {
		file, err := checked.Open(path, mapping.Bytes())
		if err != nil {
			return err
		}
		m.entry = fileEntry{name, file.Identity()}
		m.Segment, err = segment.Open(file)
		return err
	})
	if err != nil {
		m.release()
		return nil, err
	}
	return m, nil
}

// mapListed is mapSegment for a file that must be the one that was committed, under
// a version of the analysis.
func mapListed(folder storage.Folder, entry segmentEntry, analysis string) (*mapped, error) {
	m, err := mapSegment(folder, entry.Name)
	switch {
	case err != nil:
		return nil, err
	case m.entry != entry.fileEntry || m.Docs != entry.Docs:
		err = checked.Damagef(m.File.Name(), "another file has taken its place")
	case m.Format > 1 && m.Analysis != analysis:
		err = checked.Damagef(m.File.Name(), "it has version %q of the text analysis, and its index has %q", m.Analysis, analysis)
	default:
		return m, nil
	}
	m.release()
	return nil, err
}

// missingIsDamage is for an error in opening a file that the manifest names.
func missingIsDamage(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return checked.Damagef(path, "it is missing")
	}
	return err
}

func isDamage(err error) bool {
	_, damaged := errors.AsType[*DamageError](err)
	return damaged
}

// A member is one segment as one snapshot has it: its file, and which of its
// documents are deleted.
type member struct {
	*mapped
	deleted   *roaring.Bitmap
	deletions fileEntry // where deleted is stored; empty if it is not yet

	live *segment.Live
}

func newMember(m *mapped, deleted *roaring.Bitmap, deletions fileEntry) *member {
	return &member{mapped: m, deleted: deleted, deletions: deletions, live: m.Without(deleted)}
}

// liveNumbers yields the documents that are not deleted.
func (s *member) liveNumbers(yield func(uint32) bool) {
	for doc := range uint32(s.Docs) {
		if !s.deleted.Contains(doc) && !yield(doc) {
			return
		}
	}
}

// liveDocs appends the live documents that have one of a column's values [from, to).
func (s *member) liveDocs(dst []uint32, c *column.Column, from, to int) ([]uint32, error) {
	if from == to {
		return dst, nil
	}
	byValue, err := c.ByValue()
	if err != nil {
		return nil, err
	}
	for doc := range byValue.Docs(from, to) {
		if !s.deleted.Contains(doc) {
			dst = append(dst, doc)
		}
	}
	return dst, nil
}

// find returns the live documents that have a value in an untyped column.
func (s *member) find(c *column.Column, value string) ([]uint32, error) {
	ordinal, ok, err := c.Values.Find(value)
	if !ok || err != nil {
		return nil, err
	}
	return s.liveDocs(nil, c, ordinal, ordinal+1)
}

func (s *member) manifestEntry() segmentEntry {
	return segmentEntry{s.entry, s.Docs, s.Docs - s.live.Count(), s.deletions}
}

func releaseAll(segments []*member) {
	for _, seg := range segments {
		seg.release()
	}
}

func liveCount(segments []*member) (n int) {
	for _, seg := range segments {
		n += seg.live.Count()
	}
	return n
}

func fieldSet(segments []*member) document.FieldSet {
	names := document.FieldSet{}
	for _, seg := range segments {
		for _, field := range seg.Fields {
			names[field.Name] = true
		}
	}
	return names
}

func fieldNames(segments []*member) []string { return slices.Sorted(maps.Keys(fieldSet(segments))) }
