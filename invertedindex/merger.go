package invertedindex

import (
	"context"
	"fmt"
	"sync"

	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/internal/index/checked"
)

// A merger runs the merges that commits make due, one at a time.
type merger struct {
	working   sync.Mutex // held for the whole of a merge, also by Compact
	lateSteps int        // those that bringForward was asked for after Close began; working guards it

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
// drops deleted documents. It also brings forward an index of an earlier release.
// Searches and commits go on meanwhile.
func (ix *Index) Compact(ctx context.Context) error {
	batch, err := ix.Begin(ctx) // takes the lock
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

// mergeAll merges until choose finds nothing more to do, and brings forward what an
// earlier release wrote. A segment that proves to be damaged is left as it is, and
// reported once the others are done.
func (ix *Index) mergeAll(ctx context.Context, choose policy, threads int) error {
	ix.merges.working.Lock()
	defer ix.merges.working.Unlock()
	return checked.Protect(ix.folder.Path(""), func() error {
		for {
			merged, err := ix.mergeNext(ctx, choose, threads)
			if err != nil {
				return err
			}
			// The two take turns, so that a stream of commits cannot starve either.
			advanced, err := ix.bringForward(ctx, threads)
			if err != nil {
				return err
			}
			if !merged && !advanced {
				return ix.knownDamage()
			}
		}
	})
}

// mergeNext runs the merge that choose picks, and reports whether there was one.
func (ix *Index) mergeNext(ctx context.Context, choose policy, threads int) (tried bool, _ error) {
	snapshot, err := ix.Snapshot()
	if err != nil {
		return false, err
	}
	defer snapshot.Release()
	if snapshot.outdated() {
		choose = tiered // only keep new commits in check, since all will be re-indexed
	}
	from, to := choose(weigh(snapshot), ix.options.liveMemory())
	if from == to {
		return false, nil
	}
	inputs := snapshot.segments[from:to]
	return true, unlessNoted(ix.merge(ctx, snapshot.manifest.Analysis, inputs, threads), inputs)
}

// stepsWhileClosing bounds how long Close waits for an index to be brought forward.
// Most indexes need fewer steps, so one short-lived writer finishes the job.
const stepsWhileClosing = 8

// bringForward takes one bounded step from what an earlier release wrote towards
// what this one writes, and reports whether there was one to take. Segments with
// another analysis are re-indexed. One that only has an older format is merged alone.
func (ix *Index) bringForward(ctx context.Context, threads int) (tried bool, _ error) {
	snapshot, err := ix.Snapshot()
	if err != nil {
		return false, err
	}
	defer snapshot.Release()
	if ix.isClosing() {
		if ix.merges.lateSteps++; ix.merges.lateSteps > stepsWhileClosing {
			return false, nil
		}
	}
	if snapshot.outdated() {
		if knownDamage(snapshot.segments) != nil { // the index stays on its old analysis
			return false, nil
		}
		return true, unlessNoted(ix.advanceUpgrade(ctx, threads), snapshot.segments)
	}
	for i, seg := range snapshot.segments {
		if seg.Older() && seg.damage.Load() == nil {
			inputs := snapshot.segments[i : i+1]
			return true, unlessNoted(ix.merge(ctx, snapshot.manifest.Analysis, inputs, threads), inputs)
		}
	}
	return false, nil
}

// unlessNoted returns the error of a job on some sound segments, unless it has found
// one of them to be damaged. The next job then avoids that one, so merging can go on.
func unlessNoted(err error, inputs []*member) error {
	if knownDamage(inputs) != nil {
		return nil
	}
	return err
}

func (ix *Index) knownDamage() error {
	snapshot, err := ix.Snapshot()
	if err != nil {
		return err
	}
	defer snapshot.Release()
	return knownDamage(snapshot.segments)
}
