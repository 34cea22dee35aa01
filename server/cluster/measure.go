package cluster

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"sync"
	"time"

	"github.com/nearword/nearword/server/cluster/internal/store"
	"github.com/nearword/nearword/server/internal/reserve"
)

const (
	measureInterval = 2 * time.Second
	retryInterval   = 500 * time.Millisecond // while writes cannot be stored
	reprobeInterval = 10 * time.Second

	// Several NATS servers tell each other their use late, which skews a probe during writes.
	settlingTime = 30 * time.Second

	indexGrowth = 2 // about how many bytes of index one byte of a task makes
)

// A meter is the state of the measurements. It is locked while one is taken.
type meter struct {
	sync.Mutex
	started time.Time // the last measurement
	err     error

	server        store.ServerLimit
	probed        time.Time
	reconnections uint64 // at that time
	backlog       int64
	changed       time.Time // when the backlog last did
}

// watch measures, starts compaction when room is short, and keeps the reserve filled.
func (a *admission) watch(ctx context.Context) {
	for wasFaulty := false; ctx.Err() == nil; {
		err := a.review(ctx)
		fault, interval := a.fault(), measureInterval
		if fault != nil && !wasFaulty {
			a.node.log.Error("writes cannot be stored", "error", fault)
		} else if fault == nil && wasFaulty {
			a.node.log.Info("writes can be stored again")
		}
		if wasFaulty = fault != nil; wasFaulty || err != nil {
			interval = retryInterval
		}
		a.wake.wait(ctx, interval)
	}
}

func (a *admission) review(ctx context.Context) error {
	if err := a.measure(ctx); err != nil {
		return err
	}
	if a.underPressure() {
		a.node.compactor.wake.raise()
	}
	a.mu.Lock()
	usage, fill := a.usage, a.refusal != nil || a.usage.ShouldFillReserve(a.demand(0))
	a.mu.Unlock()
	if !fill || a.node.compactor.uploading.Load() {
		return nil
	}
	err := a.node.store.FillReserve(ctx, usage)
	if full, ok := errors.AsType[*store.FullError](err); ok || err == nil {
		a.setRefusal(full)
	}
	return err
}

// measure reads the use and the limits again. Callers that wait together share one measurement.
func (a *admission) measure(ctx context.Context) error {
	asked := time.Now()
	a.meter.Lock()
	defer a.meter.Unlock()
	if !a.meter.started.After(asked) {
		a.meter.started = time.Now()
		a.meter.err = a.takeMeasurement(ctx)
	}
	return a.meter.err
}

func (a *admission) takeMeasurement(ctx context.Context) error {
	n := a.node
	usage, err := n.store.Usage(ctx)
	if err != nil {
		if errors.Is(err, store.ErrStreamGone) {
			a.mu.Lock()
			a.gone = err
			a.mu.Unlock()
		}
		return err
	}
	usage = usage.Within(a.serverLimit(ctx, usage))
	pending := n.feed.pendingBytes() // first, so that a task is counted here or in the shards
	base := store.Demand{Snapshots: indexGrowth*pending + n.estimateSnapshots()}
	busy, applied := n.busy(), n.slowest().applied()
	base.Results = n.resultBytes(int(max(usage.LastTask(), applied) - applied))

	a.mu.Lock()
	defer a.mu.Unlock()
	if usage.LostSince(a.usage) { // the tasks so far may never be replayed
		n.askForAudit()
		n.compactor.wantPast(n.slowest().applied())
	}
	a.usage, a.base, a.measured, a.gone = usage, base, time.Now(), nil
	for uid, size := range a.written {
		if uid <= usage.LastTask() {
			delete(a.written, uid)
			a.writtenBytes -= size
		}
	}
	if busy || usage.Check(base) == nil {
		a.shortSince = a.measured
	}
	return nil
}

// serverLimit probes again if the limit may have changed, or may now matter.
func (a *admission) serverLimit(ctx context.Context, usage store.Usage) store.ServerLimit {
	n, reconnections := a.node, a.node.store.Reconnections()
	if usage.Backlog() != a.meter.backlog {
		a.meter.backlog, a.meter.changed = usage.Backlog(), time.Now()
	}
	settled := !n.store.Clustered() || time.Since(a.meter.changed) > settlingTime
	stale := time.Since(a.meter.probed) > reprobeInterval && (a.meter.server.Outgrown(usage) || settled && a.fault() != nil)
	if stale || reconnections != a.meter.reconnections {
		a.meter.probed, a.meter.reconnections = time.Now(), reconnections
		if found, err := n.store.ProbeServer(ctx, usage); err == nil {
			a.meter.server = found
		} else {
			n.log.Debug("cannot find the NATS server's storage limit", "error", err)
		}
	}
	return a.meter.server
}

// estimateSnapshots returns the bytes of a snapshot of every shard. Documents are spread
// evenly, so the shards here stand for the others.
func (n *node) estimateSnapshots() (bytes int64) {
	for _, s := range n.shards {
		bytes += archiveSize(n.shardDir(s.number))
	}
	return bytes * int64(n.store.Shards) / int64(len(n.shards))
}

// resultBytes returns the room for the decisions on some tasks, and for each shard's results.
// Without that room a shard cannot finish its task, and until it has, it gives no snapshot.
func (n *node) resultBytes(tasks int) int64 {
	const messageBytes = 160
	return int64(tasks) * int64(n.store.Shards+1) * messageBytes
}

// archiveSize returns about how large a snapshot of a shard's folder would be.
func archiveSize(dir string) (bytes int64) {
	const overhead = 1024 // a header, and padding
	_ = filepath.WalkDir(dir, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil { // or else a merge has just removed the file
			if info, err := entry.Info(); err == nil && info.Mode().IsRegular() && info.Name() != reserve.FileName {
				bytes += info.Size() + overhead
			}
		}
		return nil
	})
	return bytes
}
