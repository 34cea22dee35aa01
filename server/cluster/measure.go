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

// A meter is the state of the ledger's measurements. It is locked while one is taken.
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
			interval = retryInterval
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

// measure brings the ledger up to date. Callers that wait together share one measurement.
func (l *ledger) measure(ctx context.Context) error {
	asked := time.Now()
	l.meter.Lock()
	defer l.meter.Unlock()
	if !l.meter.started.After(asked) {
		l.meter.started = time.Now()
		l.meter.err = l.takeMeasurement(ctx)
	}
	return l.meter.err
}

func (l *ledger) takeMeasurement(ctx context.Context) error {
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
	busy, applied := n.busy(), n.slowest().applied()
	base.Results = n.resultBytes(int(max(usage.LastTask(), applied) - applied))

	l.mu.Lock()
	defer l.mu.Unlock()
	if usage.LostSince(l.usage) { // the tasks so far may never be replayed
		n.askForAudit()
		n.upkeep.wantPast(n.slowest().applied())
	}
	l.usage, l.base, l.measured, l.gone = usage, base, time.Now(), nil
	for uid, size := range l.written {
		if uid <= usage.LastTask() {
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
	if usage.Backlog() != l.meter.backlog {
		l.meter.backlog, l.meter.changed = usage.Backlog(), time.Now()
	}
	settled := !n.store.Clustered() || time.Since(l.meter.changed) > settlingTime
	stale := time.Since(l.meter.probed) > reprobeInterval && (l.meter.server.Outgrown(usage) || settled && l.fault() != nil)
	if stale || reconnections != l.meter.reconnections {
		l.meter.probed, l.meter.reconnections = time.Now(), reconnections
		if found, err := n.store.ProbeServer(ctx, usage); err == nil {
			l.meter.server = found
		} else {
			n.log.Debug("cannot find the NATS server's storage limit", "error", err)
		}
	}
	return l.meter.server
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
