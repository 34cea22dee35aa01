package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/nearword/nearword/server/cluster/internal/store"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

// A write that finds no room waits up to longestWait for compaction to make some. It asks
// the nodes to hurry at each hurryInterval, and gives up early once idleRounds in a row have
// found none of them working on it. Rounds are counted, and not time, so that a node that
// is starved of CPU does not take its own delay for the others' silence.
const (
	longestWait   = 10 * time.Second
	hurryInterval = 50 * time.Millisecond
	idleRounds    = 15
)

// isUrgent reports whether a task is small and adds no data. Such a task is the
// operator's way out of a full cluster, so it is tried without admission control.
func isUrgent(t task.Task) bool {
	const largest = 64 << 10
	switch t.Kind {
	case task.AddDocuments, task.MergeDocuments, task.UpdateSettings, task.CreateIndex, task.CreateKey:
		return false
	}
	return task.Entry{Task: t}.Size() <= largest
}

// append puts a task in the stream, once there is room for it.
func (n *node) append(ctx context.Context, t task.Task) (task.Entry, error) {
	size := int64(task.Entry{Task: t}.Size())
	start, knownFull := time.Now(), n.admission.fault() != nil
	for idle, heard := 0, n.compactor.heardBusy.Load(); ; idle++ {
		entry, err := n.tryAppend(ctx, t, size)
		full, ok := errors.AsType[*store.FullError](err)
		if !ok {
			return entry, err
		}
		if !n.admission.couldEverFit(size) {
			return entry, problem.Unavailable(noSpaceCode, "This write of %d bytes is too large for JetStream's storage: %s. Nothing was saved. Send it in parts, or raise the limit.", size, full.Cause)
		}
		if latest := n.compactor.heardBusy.Load(); latest != heard || n.busy() {
			idle, heard = 0, latest
		}
		if knownFull || idle == idleRounds || time.Since(start) > longestWait || ctx.Err() != nil {
			n.admission.setUnmet(size)
			n.broadcast(controlMessage{Unmet: size, Refusal: refusalOf(full)})
			return entry, noSpace(full)
		}
		n.broadcast(controlMessage{Hurry: true})
		sleep(ctx, hurryInterval)
	}
}

func (n *node) tryAppend(ctx context.Context, t task.Task, size int64) (task.Entry, error) {
	urgent := isUrgent(t)
	if !urgent {
		if err := n.admission.admit(ctx, size); err != nil {
			return task.Entry{}, err
		}
		defer n.admission.release(size)
	}
	entry, err := n.store.Append(ctx, t, urgent)
	if err == nil {
		n.admission.count(entry)
	} else if full, ok := errors.AsType[*store.FullError](err); ok {
		n.admission.setRefusal(full)
		n.admission.wake.raise()
	}
	return entry, err
}

// busy reports whether the node is on its way to making room: it is applying tasks or
// storing a snapshot, or there are tasks to trim and nothing has stopped it doing so.
func (n *node) busy() bool {
	span := n.feed.known()
	return n.compactor.uploading.Load() || n.slowest().applied() < span.Last || span.First < span.Last && !n.compactor.failing.Load()
}

func refusalOf(full *store.FullError) *store.FullError {
	if full.Refused {
		return full
	}
	return nil
}

const noSpaceCode = "no_space_left_on_device"

func noSpace(full *store.FullError) error {
	return problem.Unavailable(noSpaceCode, "%v. Nothing was saved. Delete an index, or raise the limit.", full)
}
