package invertedindex

import (
	"context"
	"io"
	"maps"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/internal/index/storage"
)

// This file brings an index forward to this release's text analysis.
//
// The simple way is to replace one segment after another. But a query is analysed
// once, and scored with the statistics of all segments, so segments with different
// words and positions cannot be searched as one. The other simple way is to
// re-index everything in one commit. That holds up writers for as long as it takes,
// and starts from nothing after each kill.
//
// So the index stays wholly on its old analysis, for queries and for new documents,
// while replacements for its segments are built on the side. Each step builds a
// bounded amount, and is a commit that lists the replacements without searching
// them. The step that completes them swaps them all in. Every commit is therefore
// searched exactly as the old release would search it, or exactly as a fresh index.
//
// A segment's replacements hold all of its documents in order, even deleted ones.
// A document then has the same number in both, so whatever is deleted meanwhile
// carries over at the swap.

// upgradeStep is the amount of JSON that one step re-indexes, at most. Other writers
// wait for a step, and this takes about a second. Tests make it smaller.
var upgradeStep = 16 << 20

// An upgrade is the progress towards another analysis, as the manifest records it.
type upgrade struct {
	Analysis string `json:"analysis"`

	// Replacements has the files that were built so far, by the name of the segment
	// whose first documents they hold. Commits share the map, so it is never changed.
	Replacements map[string][]segmentEntry `json:"replacements"`
}

// outdated reports whether another version of the analysis made the index's words.
func (s *Snapshot) outdated() bool {
	return len(s.segments) > 0 && s.manifest.Analysis != segment.LatestAnalysis
}

// behind reports whether anything in the index is still as an earlier release left it.
func (s *Snapshot) behind() bool {
	return s.outdated() || slices.ContainsFunc(s.segments, func(seg *member) bool { return seg.Older() })
}

// only returns the upgrade without the replacements of segments that are gone.
func (u upgrade) only(segments []*member) upgrade {
	kept := map[string][]segmentEntry{}
	for _, seg := range segments {
		if entries := u.Replacements[seg.entry.Name]; entries != nil {
			kept[seg.entry.Name] = entries
		}
	}
	if len(kept) == 0 {
		return upgrade{}
	}
	return upgrade{u.Analysis, kept}
}

// done returns how many of a segment's documents are in its replacements.
func (u upgrade) done(seg *member) (docs int) {
	for _, entry := range u.Replacements[seg.entry.Name] {
		docs += entry.Docs
	}
	return docs
}

// advanceUpgrade takes one step. It holds the write lock throughout, so that the
// last step leaves no segment behind.
func (ix *Index) advanceUpgrade(ctx context.Context, threads int) error {
	if err := ix.lockWrites(ctx); err != nil {
		return err
	}
	defer ix.unlockWrites()
	now, err := ix.latest()
	if err != nil {
		return err
	}
	defer now.Release()
	if !now.outdated() { // a batch has re-indexed it meanwhile
		return nil
	}
	m := now.manifest
	u := upgrader{ix: ix, settings: m.Settings, threads: threads, left: upgradeStep}
	defer func() { ix.writer.discard(u.made) }()
	u.progress = upgrade{segment.LatestAnalysis, map[string][]segmentEntry{}}
	if m.Upgrade.Analysis == segment.LatestAnalysis { // and not that of some other release
		maps.Copy(u.progress.Replacements, m.Upgrade.Replacements)
	}
	complete, err := u.build(ctx, now.segments)
	if err != nil {
		return err
	}
	segments := now.segments
	if complete {
		replaced, ok, err := u.openReplacements(segments)
		defer releaseAll(replaced)
		if err != nil {
			return err
		}
		if ok {
			segments, m.Analysis, m.carried = replaced, segment.LatestAnalysis, nil
		}
	}
	made := u.made
	m.Upgrade, u.made = u.progress, nil // commit keeps or removes them
	return ix.commit(m, segments, made)
}

// An upgrader is one step of an upgrade.
type upgrader struct {
	ix       *Index
	settings Settings
	threads  int

	progress upgrade
	left     int      // bytes of JSON that the step may still re-index
	made     []string // the files that it has reserved
}

// build makes replacements until the step is used up, and reports whether all
// segments are then complete.
func (u *upgrader) build(ctx context.Context, segments []*member) (complete bool, _ error) {
	for _, seg := range segments {
		for u.progress.done(seg) < seg.Docs {
			if u.left <= 0 {
				return false, nil
			}
			entry, err := u.buildNext(ctx, seg)
			if err != nil {
				seg.noteDamage(err)
				return false, err
			}
			name := seg.entry.Name
			u.progress.Replacements[name] = append(slices.Clip(u.progress.Replacements[name]), entry)
		}
	}
	return true, nil
}

// buildNext re-indexes as many of a segment's remaining documents as the step and
// the memory allow, and at least one.
func (u *upgrader) buildNext(ctx context.Context, seg *member) (segmentEntry, error) {
	analyzer, err := segment.NewAnalyzer(u.settings.Language, u.progress.Analysis)
	if err != nil {
		return segmentEntry{}, err
	}
	stored, err := seg.Reread()
	if err != nil {
		return segmentEntry{}, err
	}
	var (
		builder = segment.NewBuilder(analyzer, u.progress.Analysis, u.threads)
		reader  docstore.Reader
		walker  document.Walker
	)
	defer builder.Wait()
	defer reader.Release()
	for n := u.progress.done(seg); n < seg.Docs && u.left > 0; n++ {
		doc, err := stored.Document(&reader, uint32(n))
		if err != nil {
			return segmentEntry{}, err
		}
		builder.Add(doc, u.settings.unlisted(doc, walker.Inspect(doc.JSON, u.settings.IDField, nil)))
		u.left -= len(doc.JSON)
		if int64(builder.Size()) >= u.ix.options.liveMemory() {
			u.left = 0
		}
	}
	name := u.ix.writer.reserve(segmentSuffix)
	u.made = append(u.made, name)
	docs := builder.Docs()
	file, err := writeChecked(u.ix.folder, name, func(dst io.Writer) error { return builder.Write(ctx, dst) })
	return segmentEntry{fileEntry: file, Docs: docs}, advise(err)
}

// openReplacements returns the replacements of all segments, each held once and
// with its deletions. Those that were damaged while they waited are forgotten, to
// be built again by a later step, and ok is then false.
func (u *upgrader) openReplacements(segments []*member) (replaced []*member, ok bool, _ error) {
	ok = true
	for _, seg := range segments {
		opened, err := u.progress.open(u.ix.folder, seg)
		replaced = append(replaced, opened...)
		if err == nil {
			err = verifyAll(opened)
		}
		if isDamage(err) && !u.madeAllOf(seg) {
			delete(u.progress.Replacements, seg.entry.Name)
			ok = false
		} else if err != nil {
			return replaced, false, err
		}
	}
	return replaced, ok, nil
}

// madeAllOf reports whether this step made all of a segment's replacements. If they
// are damaged already, the disk is failing, and trying again would never end.
func (u *upgrader) madeAllOf(seg *member) bool {
	return slices.Contains(u.made, u.progress.Replacements[seg.entry.Name][0].Name)
}

// open maps a segment's replacements and holds each once, even if it then fails.
func (u upgrade) open(folder storage.Folder, seg *member) (opened []*member, _ error) {
	first := 0
	for _, entry := range u.Replacements[seg.entry.Name] {
		file, err := mapListed(folder, entry, u.Analysis)
		if err != nil {
			return opened, err
		}
		deleted := roaring.AddOffset64(seg.deleted, -int64(first))
		deleted.RemoveRange(uint64(entry.Docs), uint64(seg.Docs))
		opened = append(opened, newMember(file, deleted, fileEntry{}))
		first += entry.Docs
	}
	return opened, nil
}
