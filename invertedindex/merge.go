package invertedindex

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/segment"
)

// A merger runs the merges that commits make due, one at a time.
type merger struct {
	working sync.Mutex // held for the whole of a merge, also by Compact

	mu   sync.Mutex
	done chan struct{} // closed when the goroutine ends; nil if there is none
	due  bool
	err  error // of the last merge
}

// wake has the merges that are due run in the background. The caller is using the
// folder's lock, which is then kept for them.
func (m *merger) wake(ix *Index) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.due = true
	if m.done != nil {
		return
	}
	m.done = make(chan struct{})
	ix.writer.use()
	go func() {
		for m.next(ix.writer) {
			err := ix.mergeAll(context.Background(), tiered, (ix.options.Threads+1)/2)
			if err != nil {
				err = fmt.Errorf("all commits are kept, but merging their segments failed: %w", err)
				ix.options.Logger.Error("merge failed", "index", ix.folder.Path(""), "error", err, bug.Attr(err))
			}
			m.mu.Lock()
			m.err = err
			m.mu.Unlock()
		}
	}()
}

// next reports whether merges are due again, and otherwise ends what wake began.
func (m *merger) next(w *writer) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	due := m.due
	m.due = false
	if !due {
		w.done()
		close(m.done)
		m.done = nil
	}
	return due
}

// wait returns when no merge is due or running.
func (m *merger) wait() error {
	m.mu.Lock()
	done := m.done
	m.mu.Unlock()
	if done != nil {
		<-done
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.err
}

// Compact merges the segments into as few as the memory budget allows, and
// drops deleted documents. Searches and commits go on meanwhile.
func (ix *Index) Compact(ctx context.Context) error {
	batch, err := ix.Begin(ctx) // takes the lock, and re-indexes what is outdated
	if err != nil {
		return err
	}
	ix.writer.use()
	defer ix.writer.done()
	err = batch.do(batch.commit) // sweeps a killed writer's leftovers, even if nothing is merged
	for _, seg := range batch.segments {
		seg.damage.Store(nil) // it may have been repaired
	}
	batch.Rollback()
	if err != nil {
		return err
	}
	return ix.mergeAll(ctx, thorough, ix.options.Threads)
}

// mergeAll merges until choose finds nothing more to do. A segment that proves to
// be damaged is left as it is, and reported once the others are merged.
func (ix *Index) mergeAll(ctx context.Context, choose policy, threads int) error {
	ix.merges.working.Lock()
	defer ix.merges.working.Unlock()
	return checked.Protect(ix.folder.Path(""), func() error {
		for {
			if more, err := ix.mergeNext(ctx, choose, threads); !more {
				return err
			}
		}
	})
}

// mergeNext runs the merge that choose picks, and reports whether to look for another.
func (ix *Index) mergeNext(ctx context.Context, choose policy, threads int) (more bool, _ error) {
	snapshot, err := ix.Snapshot()
	if err != nil {
		return false, err
	}
	defer snapshot.Release()
	from, to := choose(weigh(snapshot.segments), ix.options.liveMemory())
	if from == to {
		return false, knownDamage(snapshot.segments)
	}
	inputs := snapshot.segments[from:to]
	err = ix.merge(ctx, inputs, threads)
	return err == nil || knownDamage(inputs) != nil, err
}

// merge replaces inputs by one segment.
func (ix *Index) merge(ctx context.Context, inputs []*member, threads int) error {
	var plan segment.Merge
	numbers := make([][]uint32, len(inputs))
	for i, seg := range inputs {
		numbers[i] = plan.Add(seg.Segment, seg.deleted)
	}
	w := ix.writer
	failedSyncs, made := w.failedSyncs.Load(), []string{w.reserve(segmentSuffix)}
	defer func() { w.discard(made) }()
	file, err := w.writeSegment(made[0], func(dst io.Writer) error {
		return copyVerified(inputs, func() error { return plan.Write(ctx, dst, threads) })
	})
	if err != nil {
		return advise(err)
	}
	defer file.release()

	if err := ix.lockWrites(ctx); err != nil {
		return err
	}
	defer ix.unlockWrites()
	if w.failedSyncs.Load() != failedSyncs {
		return errors.New("the folder could not be synced meanwhile")
	}
	now, err := ix.latest()
	if err != nil {
		return err
	}
	defer now.Release()
	segments, ok := substitute(now, inputs, numbers, file)
	if !ok {
		return nil
	}
	made = nil // commit settles it
	return ix.commit(now.manifest, segments, []string{file.entry.Name})
}

// substitute returns the segments of now with merged in the place of inputs,
// less the documents that were deleted while it was being written. It fails if
// none of the inputs is left, as after re-indexing.
func substitute(now *Snapshot, inputs []*member, numbers [][]uint32, merged *mapped) (_ []*member, ok bool) {
	segments, deleted, at := slices.Clone(now.segments), roaring.New(), -1
	for i, in := range slices.Backward(inputs) {
		gone := in.liveNumbers
		if current := now.segment(in.entry); current != nil {
			gone = roaring.Values(roaring.AndNot(current.deleted, in.deleted))
			at = slices.Index(segments, current)
			segments = slices.Delete(segments, at, at+1)
		}
		for doc := range gone {
			deleted.Add(numbers[i][doc])
		}
	}
	if at < 0 {
		return nil, false
	}
	return slices.Insert(segments, at, newMember(merged, deleted, fileEntry{})), true
}
