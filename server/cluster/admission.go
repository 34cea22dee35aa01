package cluster

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nearword/nearword/server/cluster/internal/store"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

// admission is the admission control for writes, which keeps a cluster within the limits
// of JetStream's storage.
//
// The stream can be trimmed only after new snapshots are stored beside the old ones. If
// writes took the room for those, nothing could ever be freed. So a write is admitted only
// if the next snapshots would still fit after it, and they are made early, once the stream
// has taken half of the room that is left for it. Nodes do not coordinate this. Each one
// measures again when a sixteenth of the spare room has been written, so that several
// together cannot use it up unnoticed.
//
// Some limits cannot be seen, such as what another account has put on the same server.
// Then JetStream itself refuses something, and nothing more is admitted until the
// store's reserve has been filled again, which shows that there is room.
type admission struct {
	node *node
	wake signal // makes watch measure at once

	meter meter

	mu           sync.Mutex
	usage        store.Usage
	base         store.Demand // the next snapshots, and the results of waiting tasks
	measured     time.Time
	written      map[uint64]int64 // the sizes of the tasks since then, by uid
	writtenBytes int64
	inFlight     int64            // bytes that were admitted, and are not yet acknowledged
	shortSince   time.Time        // when there was last room, or progress towards it
	gone         error            // a stream has been deleted
	refusal      *store.FullError // JetStream's own
	unmet        unmetWrite
}

// An unmetWrite is the last one that found no room. The cluster counts as full until a
// write of that size would fit, a later one has, or shortageMemory has passed.
type unmetWrite struct {
	size int64
	at   time.Time
}

const shortageMemory = 30 * time.Second

func newAdmission(n *node) *admission {
	return &admission{node: n, wake: newSignal(), written: map[uint64]int64{}, shortSince: time.Now()}
}

// admit claims room for a write, or returns why there is none. The caller must release it.
func (a *admission) admit(ctx context.Context, size int64) error {
	a.mu.Lock()
	stale := a.writtenBytes+a.inFlight+size > a.usage.Spare(a.base)/16 || time.Since(a.measured) > 2*measureInterval
	a.mu.Unlock()
	if stale && a.node.store.Connected() {
		_ = a.measure(ctx) // if NATS does not answer, the write will say so
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.gone != nil {
		return problem.Unavailable("cluster_unavailable", "The cluster takes no writes, because %v. Nothing was saved.", a.gone)
	}
	if a.refusal != nil {
		return a.refusal
	}
	if full := a.usage.Check(a.demand(size)); full != nil {
		return full
	}
	a.inFlight += size
	return nil
}

// demand is what must fit for a write to be admitted.
func (a *admission) demand(write int64) store.Demand {
	d := a.usage.Plus(a.usage.Plus(a.base, a.writtenBytes+a.inFlight), write)
	d.Results += a.node.resultBytes(len(a.written) + 1)
	return d
}

func (a *admission) release(size int64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.inFlight -= size
}

// count notes a task that this node or another has appended. Each task counts once.
func (a *admission) count(e task.Entry) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if e.UID <= a.usage.LastTask() || a.written[e.UID] > 0 {
		return
	}
	a.written[e.UID] = int64(e.Size())
	if a.writtenBytes += int64(e.Size()); a.writtenBytes > a.usage.Spare(a.base)/16 {
		a.wake.raise()
	}
	if !isUrgent(e.Task) && e.EnqueuedAt.After(a.unmet.at) {
		a.unmet = unmetWrite{}
	}
}

// couldEverFit reports whether a write is small enough to fit in an empty cluster.
func (a *admission) couldEverFit(size int64) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.usage.CouldEverFit(a.usage.Plus(store.Demand{}, size))
}

// checkSnapshot returns nil if a snapshot of some size fits now.
func (a *admission) checkSnapshot(size int64) *store.FullError {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.usage.CheckSnapshot(size)
}

func (a *admission) setRefusal(full *store.FullError) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.refusal = full
}

func (a *admission) setUnmet(size int64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.unmet = unmetWrite{size, time.Now()}
}

func (a *admission) backlog() int64 {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.usage.Backlog()
}

// underPressure reports whether snapshots and trimming cannot wait for their usual time.
func (a *admission) underPressure() bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.full() != nil || a.usage.UnderPressure(a.base)
}

// fault says why writes cannot succeed, or is nil.
func (a *admission) fault() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if full := a.full(); full != nil {
		return errors.Join(a.gone, problem.Unavailable(noSpaceCode, "%v", full))
	}
	return a.gone
}

// full says why writes find no room. It ignores a shortage that compaction is still
// working on. The caller holds the lock.
func (a *admission) full() *store.FullError {
	switch {
	case a.refusal != nil:
		return a.refusal
	case time.Since(a.unmet.at) < shortageMemory:
		return a.usage.Check(a.demand(a.unmet.size))
	case a.measured.Sub(a.shortSince) > measureInterval:
		return a.usage.Check(a.base)
	}
	return nil
}
