package invertedindex

import (
	"fmt"
	"slices"
)

// A commit is atomic because files never change, and only the manifest says which of
// them count. The new files and a draft of the manifest are made durable first, so one
// rename switches from a whole commit to a whole commit. Files that only the old
// manifest names are removed last, once the rename is durable too.

// commit makes m with segments the current commit, and removes what is no longer
// needed. The caller has the write lock, and has reserved and synced the files named
// in made; commit keeps or removes them.
func (ix *Index) commit(m manifest, segments []*member, made []string) error {
	w := ix.writer
	segments = slices.DeleteFunc(slices.Clone(segments), func(s *member) bool { return s.live.Count() == 0 })
	deletions, err := w.storeDeletions(segments)
	made = slices.Concat(made, deletions)
	if err != nil {
		w.discard(made)
		return advise(err)
	}
	attachments, err := w.storeAttachments(&m)
	made = slices.Concat(made, attachments)
	if err != nil {
		w.discard(made)
		return advise(err)
	}
	m.Generation++
	m.Upgrade = m.Upgrade.only(segments)
	m.Segments = make([]segmentEntry, len(segments))
	for i, seg := range segments {
		m.Segments[i] = seg.manifestEntry()
	}

	ix.loading.Lock()
	defer ix.loading.Unlock()
	draft, err := w.draftManifest(&m)
	if err != nil {
		w.discard(made)
		return advise(err)
	}
	w.keep(made)
	if err := w.install(draft); err != nil {
		return fmt.Errorf("the commit is either kept whole or not at all: %w", err)
	}
	w.unborn, w.durable = false, m.encoded
	snapshot, err := newSnapshot(ix.folder, m, segments)
	if err != nil {
		return err
	}
	ix.publish(snapshot)
	w.sweep(&m)
	return nil
}

// storeDeletions writes the deletions that have no file yet, puts segments that
// know of those files in the place of the old, and returns the names reserved.
func (w *writer) storeDeletions(segments []*member) (made []string, _ error) {
	for i, seg := range segments {
		if seg.deletions.Name != "" || seg.deleted.IsEmpty() {
			continue
		}
		name := w.reserve(deletionsEnding(seg.entry.Name))
		made = append(made, name)
		file, err := writeChecked(w.folder, name, seg.writeDeletions)
		if err != nil {
			return made, err
		}
		segments[i] = newMember(seg.mapped, seg.deleted, file)
	}
	return made, nil
}
