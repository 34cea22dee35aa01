package invertedindex

import (
	"fmt"
	"io"
	"slices"
)

// commit stores the deletions that are new, makes m with segments the current
// commit, and removes what is no longer needed. The caller has the turn, and
// has reserved and synced the files named in made; commit settles them.
func (ix *Index) commit(m manifest, segments []*Segment, made []string) (err error) {
	w, written := ix.writer, false
	defer func() { w.settle(made, written) }()

	segments = slices.DeleteFunc(slices.Clone(segments), func(s *Segment) bool { return s.Live() == 0 })
	m.Generation, m.Segments = m.Generation+1, make([]segmentEntry, len(segments))
	for i, seg := range segments {
		if seg.deletions.Name == "" && !seg.deleted.IsEmpty() {
			name := w.reserve(func(number uint64) string { return deletionsName(number, seg.entry.Name) })
			made = append(made, name)
			deletions, err := writeChecked(w.folder, name, seg.writeDeletions)
			if err != nil {
				return advise(err)
			}
			segments[i] = newSegment(seg.mapped, seg.deleted, deletions)
		}
		m.Segments[i] = segments[i].manifestEntry()
	}

	ix.loading.Lock()
	defer ix.loading.Unlock()
	if err := w.writeManifest(&m); err != nil {
		if written = w.unsure; written {
			return fmt.Errorf("the commit is either kept whole or not at all: %w", err)
		}
		return advise(err)
	}
	written, w.unborn = true, false
	snapshot, err := newSnapshot(ix.folder, m, segments)
	if err != nil {
		return err
	}
	ix.publish(snapshot)
	w.settle(made, true)
	w.sweep(&m)
	return nil
}

func (s *Segment) writeDeletions(dst io.Writer) error {
	_, err := s.deleted.WriteTo(dst)
	return err
}
