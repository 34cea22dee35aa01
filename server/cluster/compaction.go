package cluster

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/server/cluster/internal/store"
)

// A compactor makes snapshots and trims the stream to them, which is log compaction as in
// Raft. It needs no leader. Every node compacts at its own random times, and each step is
// safe to repeat, so the work goes on whichever nodes are left.
type compactor struct {
	node *node
	wake signal

	past      atomic.Uint64 // a task that each shard should have a snapshot of
	hurry     atomic.Bool   // a write is waiting for room
	uploading atomic.Bool
	failing   atomic.Bool   // the last round failed
	heardBusy atomic.Uint64 // how often some node has said that it is making room
	swept     time.Time
}

const sweepInterval = time.Minute

func newCompactor(n *node) *compactor {
	return &compactor{node: n, wake: newSignal(), swept: time.Now()}
}

// wantPast asks for snapshots that have a task.
func (c *compactor) wantPast(uid uint64) {
	if uid > 0 {
		c.past.Store(max(c.past.Load(), uid)) // if a race loses the larger, it is asked for again
		c.wake.raise()
	}
}

func (c *compactor) run(ctx context.Context) {
	n := c.node
	interval := min(max(n.options.KeepTasks, 100*time.Millisecond), 30*time.Second)
	for logged := ""; ; {
		if c.wake.wait(ctx, interval/2+rand.N(interval)); ctx.Err() != nil {
			return
		}
		if !n.store.Connected() || n.feed.failure() != nil {
			continue
		}
		err := c.round(ctx)
		c.failing.Store(err != nil)
		if rejected := n.store.Rejected(); errors.Is(err, store.ErrLost) && len(rejected) > 0 {
			n.broadcast(controlMessage{Rejected: rejected})
		}
		if err == nil || ctx.Err() != nil {
			logged = ""
			continue
		}
		if err.Error() != logged {
			logged = err.Error()
			n.log.Warn("cannot make snapshots or trim the stream; will try again", "error", err, bug.Attr(err))
		}
		sleep(ctx, 100*time.Millisecond)
	}
}

// round trims first, since new snapshots may need the room. If it stores one, another
// round follows at once and trims to it.
func (c *compactor) round(ctx context.Context) error {
	n := c.node
	grace, urgent := n.options.KeepTasks, c.hurry.Swap(false) || n.admission.underPressure()
	if urgent {
		grace = 0
	}
	past := c.past.Swap(0)
	snapshots, err := n.store.Snapshots(ctx)
	if err != nil {
		c.past.CompareAndSwap(0, past)
		return err
	}
	err = n.store.Trim(ctx, snapshots, grace)
	stored := false
	for _, s := range n.shards {
		if c.due(s, snapshots[s.number], past, urgent) {
			done, failure := c.snapshot(ctx, s, snapshots[s.number])
			stored, err = stored || done, errors.Join(err, failure)
		}
	}
	if stored {
		c.hurry.CompareAndSwap(false, urgent)
		c.wake.raise()
	} else if err != nil {
		c.past.CompareAndSwap(0, past)
	}
	if time.Since(c.swept) > sweepInterval {
		c.swept = time.Now()
		err = errors.Join(err, n.store.Sweep(ctx))
	}
	return err
}

// latest returns the newest dated snapshot that may be of use, or one from before any task.
func latest(snapshots []store.Snapshot) (found store.Snapshot) {
	for _, s := range snapshots {
		if s.Dated && s.Match != store.Different && s.Applied > found.Applied {
			found = s
		}
	}
	return found
}

// due reports whether a shard should have a new snapshot.
func (c *compactor) due(s *shard, snapshots []store.Snapshot, past uint64, urgent bool) bool {
	const leastBacklog = 256 << 20
	n := c.node
	applied, first, last := s.applied(), n.feed.known().First, latest(snapshots)
	usable := slices.ContainsFunc(snapshots, func(s store.Snapshot) bool { return s.Match != store.Different })
	switch {
	case applied <= last.Applied || applied+1 < first:
		return false
	case urgent, last.Applied < past && past <= applied:
		return true
	case first > 1 && (!usable || last.Applied < first && applied >= first):
		return true // a new node would find no snapshot, or none that it can check
	}
	// Once the stream outweighs the snapshots, new ones cost no more than the writes did.
	heavy := last.Applied <= first && n.admission.backlog() > max(leastBacklog, int64(last.Size)*int64(n.store.Shards))
	return heavy || applied-last.Applied >= uint64(n.options.SnapshotEvery)
}

// snapshot stores a snapshot of a shard, unless another replica is doing so or just has.
// Two at once would do no harm, except that there may be room for only one.
func (c *compactor) snapshot(ctx context.Context, s *shard, known []store.Snapshot) (stored bool, _ error) {
	n := c.node
	claim, err := n.claim(ctx, "uploading."+strconv.Itoa(s.number))
	if claim == nil {
		return false, err
	}
	defer func() { _ = claim.Unsubscribe() }() // fails only if the connection is closed
	snapshots, err := n.store.Snapshots(ctx)
	if err != nil || latest(snapshots[s.number]).Applied > latest(known).Applied {
		return false, err
	}
	err = n.upload(ctx, s.number, func(dir string) error {
		_, err := s.machine.Snapshot(ctx, dir)
		return err
	})
	return err == nil, err
}

// claim takes an advisory lock, which needs no storage and ends with its node. To hold
// it is to answer on a subject. The result is nil if another node does.
func (n *node) claim(ctx context.Context, name string) (*nats.Subscription, error) {
	sleep(ctx, rand.N(20*time.Millisecond)) // since a control message wakes all nodes at once
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	subject := n.store.Subject(name)
	if _, err := n.conn.RequestWithContext(ctx, subject, nil); err == nil {
		return nil, nil
	}
	return n.conn.Subscribe(subject, func(request *nats.Msg) { _ = request.Respond(nil) })
}

// upload stores the snapshot that write puts in a folder.
func (n *node) upload(ctx context.Context, shard int, write func(dir string) error) error {
	if err := n.admission.measure(ctx); err != nil && !errors.Is(err, store.ErrStreamGone) {
		return err
	}
	if full := n.admission.checkSnapshot(archiveSize(n.shardDir(shard))); full != nil {
		return full
	}
	n.compactor.uploading.Store(true)
	defer n.compactor.uploading.Store(false)
	return n.inTransit(func(dir string) error {
		if err := write(dir); err != nil {
			return err
		}
		return n.store.PutSnapshot(ctx, shard, dir)
	})
}

// transfers is the folder for snapshots on their way to or from the object store.
func (n *node) transfers() string { return filepath.Join(n.dir, "transfers") }

func (n *node) inTransit(use func(dir string) error) (err error) {
	if err := os.MkdirAll(n.transfers(), 0o777); err != nil {
		return err
	}
	dir, err := os.MkdirTemp(n.transfers(), "")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	return use(dir)
}
