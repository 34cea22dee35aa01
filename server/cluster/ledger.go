package cluster

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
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

	measuring sync.Mutex // held while measuring, and guards the three below
	server    store.ServerLimit
	probed    time.Time
	probedAt  uint64 // reconnections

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

const (
	measureInterval, urgentInterval = 2 * time.Second, 500 * time.Millisecond
	reprobeInterval                 = 10 * time.Second // while storage is full
	indexGrowth                     = 2                // about how many bytes of index a byte of a task makes
	shortageMemory                  = 30 * time.Second
)

func newLedger(n *node) *ledger {
	return &ledger{node: n, wake: newSignal(), written: map[uint64]int64{}, shortSince: time.Now()}
}

// watch measures, starts the upkeep when room is short, and keeps the reserve filled.
func (l *ledger) watch(ctx context.Context) {
	for wasFaulty := false; ctx.Err() == nil; {
		err := l.review(ctx)
		fault, interval := l.fault(), measureInterval
		if fault != nil && !wasFaulty {
			l.node.log.Error("writes cannot be stored", "error", fault)
		} else if fault == nil && wasFaulty {
			l.node.log.Info("writes can be stored again")
		}
		if wasFaulty = fault != nil; wasFaulty || err != nil {
			interval = urgentInterval
		}
		l.wake.wait(ctx, interval)
	}
}

func (l *ledger) review(ctx context.Context) error {
	if err := l.measure(ctx); err != nil {
		return err
	}
	if l.underPressure() {
		l.node.upkeep.wake.raise()
	}
	l.mu.Lock()
	usage, fill := l.usage, l.refusal != nil || l.usage.ShouldFillReserve(l.demand(0))
	l.mu.Unlock()
	if !fill || l.node.upkeep.uploading.Load() {
		return nil
	}
	err := l.node.store.FillReserve(ctx, usage)
	if full, ok := errors.AsType[*store.FullError](err); ok || err == nil {
		l.setRefusal(full)
	}
	return err
}

func (l *ledger) measure(ctx context.Context) error {
	l.measuring.Lock()
	defer l.measuring.Unlock()
	n := l.node
	usage, err := n.store.Usage(ctx)
	if err != nil {
		if errors.Is(err, store.ErrStreamGone) {
			l.mu.Lock()
			l.gone = err
			l.mu.Unlock()
		}
		return err
	}
	usage = usage.Within(l.serverLimit(ctx, usage))
	pending := n.feed.pendingBytes() // first, so that a task is counted here or in the shards
	base := store.Demand{Snapshots: indexGrowth*pending + n.estimateSnapshots()}
	busy := n.busy()

	l.mu.Lock()
	defer l.mu.Unlock()
	if usage.LostSince(l.usage) { // the tasks so far may never be replayed
		n.upkeep.wantPast(n.slowest().applied())
	}
	l.usage, l.base, l.measured, l.gone = usage, base, time.Now(), nil
	for uid, size := range l.written {
		if usage.HasTask(uid) {
			delete(l.written, uid)
			l.writtenBytes -= size
		}
	}
	if busy || usage.Check(base) == nil {
		l.shortSince = l.measured
	}
	return nil
}

// serverLimit probes again if the limit may have changed, or may now matter.
func (l *ledger) serverLimit(ctx context.Context, usage store.Usage) store.ServerLimit {
	n, reconnections := l.node, l.node.store.Reconnections()
	stale := time.Since(l.probed) > reprobeInterval && (l.server.Outgrown(usage) || l.fault() != nil)
	if stale || reconnections != l.probedAt {
		l.probed, l.probedAt = time.Now(), reconnections
		if found, err := n.store.ProbeServer(ctx, usage); err == nil {
			l.server = found
		} else {
			n.log.Debug("cannot find the NATS server's storage limit", "error", err)
		}
	}
	return l.server
}

// estimateSnapshots returns the bytes of a snapshot of every shard. Documents are spread
// evenly, so the shards here stand for the others.
func (n *node) estimateSnapshots() (bytes int64) {
	for _, s := range n.shards {
		bytes += archiveSize(n.shardDir(s.number))
	}
	return bytes * int64(n.store.Shards) / int64(len(n.shards))
}

// archiveSize returns about how large a tar file of a folder would be.
func archiveSize(dir string) (bytes int64) {
	const overhead = 1024 // a header, and padding
	_ = filepath.WalkDir(dir, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil { // or else a merge has just removed the file
			if info, err := entry.Info(); err == nil && info.Mode().IsRegular() {
				bytes += info.Size() + overhead
			}
		}
		return nil
	})
	return bytes
}

// admit claims room for a write, or returns why there is none. The caller must release it.
func (l *ledger) admit(ctx context.Context, size int64) *store.FullError {
	l.mu.Lock()
	stale := l.writtenBytes+l.inFlight+size > l.usage.Spare(l.base)/16 || time.Since(l.measured) > 2*measureInterval
	l.mu.Unlock()
	if stale && l.node.store.Connected() {
		_ = l.measure(ctx) // if NATS does not answer, the write will say so
	}
	l.mu.Lock()
	defer l.mu.Unlock()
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
	return l.usage.Plus(l.usage.Plus(l.base, l.writtenBytes+l.inFlight), write)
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
	if l.usage.HasTask(e.UID) || l.written[e.UID] > 0 {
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
		return l.usage.Check(l.usage.Plus(l.base, l.unmet.size))
	case l.measured.Sub(l.shortSince) > measureInterval:
		return l.usage.Check(l.base)
	}
	return nil
}
