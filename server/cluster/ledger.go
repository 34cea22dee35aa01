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

// A ledger keeps a cluster within the limits of JetStream's storage.
//
// The stream can be trimmed only after new snapshots are stored beside the old ones. If
// writes took the room for those, nothing could ever be freed. So a write is admitted only
// if the next snapshots would still fit after it, and they are made early, once the stream
// has taken half of the room that is left for it. Nodes do not coordinate this. Each one
// measures again when a sixteenth of the spare room has been written, so that several
// together cannot use it up unnoticed.
//
// Some limits cannot be seen, such as what another account has put on the same server.
// Then JetStream itself refuses something, and the ledger admits nothing more until the
// store's reserve has been filled again, which shows that there is room.
type ledger struct {
	node *node
	wake signal // has watch measure now

	meter meter

	mu           sync.Mutex
	usage        store.Usage
	base         store.Demand // of the next snapshots, as measured
	measured     time.Time
	written      map[uint64]int64 // the sizes of the tasks since then, by uid
	writtenBytes int64
	inFlight     int64 // bytes that were admitted, and are not yet acknowledged
	shortSince   time.Time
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

func newLedger(n *node) *ledger {
	return &ledger{node: n, wake: newSignal(), written: map[uint64]int64{}, shortSince: time.Now()}
}

// admit claims room for a write, or returns why there is none. The caller must release it.
func (l *ledger) admit(ctx context.Context, size int64) error {
	l.mu.Lock()
	stale := l.writtenBytes+l.inFlight+size > l.usage.Spare(l.base)/16 || time.Since(l.measured) > 2*measureInterval
	l.mu.Unlock()
	if stale && l.node.store.Connected() {
		_ = l.measure(ctx) // if NATS does not answer, the write will say so
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.gone != nil {
		return problem.Unavailable("cluster_unavailable", "The cluster takes no writes, because %v. Nothing was saved.", l.gone)
	}
	if l.refusal != nil {
		return l.refusal
	}
	if full := l.usage.Check(l.demand(size)); full != nil {
		return full
	}
	l.inFlight += size
	return nil
}

// demand is what must fit for a write to be admitted.
func (l *ledger) demand(write int64) store.Demand {
	d := l.usage.Plus(l.usage.Plus(l.base, l.writtenBytes+l.inFlight), write)
	d.Results += l.node.resultBytes(len(l.written) + 1)
	return d
}

func (l *ledger) release(size int64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.inFlight -= size
}

// count notes a task that this node or another has appended, unless it has before.
func (l *ledger) count(e task.Entry) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if e.UID <= l.usage.LastTask() || l.written[e.UID] > 0 {
		return
	}
	l.written[e.UID] = int64(e.Size())
	if l.writtenBytes += int64(e.Size()); l.writtenBytes > l.usage.Spare(l.base)/16 {
		l.wake.raise()
	}
	if !isUrgent(e.Task) && e.EnqueuedAt.After(l.unmet.at) {
		l.unmet = unmetWrite{}
	}
}

// couldEverFit reports whether a write is small enough to fit in an empty cluster.
func (l *ledger) couldEverFit(size int64) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.usage.CouldEverFit(l.usage.Plus(store.Demand{}, size))
}

// checkSnapshot returns nil if a snapshot of some size fits now.
func (l *ledger) checkSnapshot(size int64) *store.FullError {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.usage.CheckSnapshot(size)
}

func (l *ledger) setRefusal(full *store.FullError) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.refusal = full
}

func (l *ledger) setUnmet(size int64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.unmet = unmetWrite{size, time.Now()}
}

func (l *ledger) backlog() int64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.usage.Backlog()
}

// underPressure reports whether snapshots and trimming cannot wait for their usual time.
func (l *ledger) underPressure() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.full() != nil || l.usage.UnderPressure(l.base)
}

// fault says why writes cannot succeed, or is nil.
func (l *ledger) fault() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if full := l.full(); full != nil {
		return errors.Join(l.gone, problem.Unavailable(noSpaceCode, "%v", full))
	}
	return l.gone
}

// full disregards a shortage that upkeep is still working on.
func (l *ledger) full() *store.FullError {
	switch {
	case l.refusal != nil:
		return l.refusal
	case time.Since(l.unmet.at) < shortageMemory:
		return l.usage.Check(l.demand(l.unmet.size))
	case l.measured.Sub(l.shortSince) > measureInterval:
		return l.usage.Check(l.base)
	}
	return nil
}
