package cluster

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"

	"github.com/nearword/nearword/server/cluster/internal/store"
)

// keepUp makes snapshots and trims the stream. Every node does, at its own times,
// so the work goes on whichever are left and is seldom done twice.
func (n *node) keepUp(ctx context.Context) {
	interval := min(max(n.options.KeepTasks, 100*time.Millisecond), 30*time.Second)
	for {
		select {
		case <-time.After(interval/2 + rand.N(interval)):
		case <-ctx.Done():
			return
		}
		if !n.store.Connected() {
			continue
		}
		if err := n.tidy(ctx); err != nil && ctx.Err() == nil {
			n.log.Warn("cannot make snapshots or trim the stream; will try again", "error", err)
		}
	}
}

func (n *node) tidy(ctx context.Context) error {
	span, err := n.store.Span(ctx)
	if err != nil {
		return err
	}
	snapshots, err := n.store.Snapshots(ctx)
	if err != nil {
		return err
	}
	backlog, err := n.store.Backlog(ctx)
	if err != nil {
		return err
	}
	for _, s := range n.shards {
		if n.snapshotDue(s, store.Newest(snapshots[s.number]), span, backlog) {
			err = errors.Join(err, n.upload(ctx, s.number, func(dir string) (uint64, error) { return s.machine.Snapshot(ctx, dir) }))
		}
	}
	return errors.Join(err, n.store.Trim(ctx, snapshots, n.options.KeepTasks))
}

// snapshotDue counts tasks, and also weighs the stream against the snapshots: by
// the time that it is the larger, a new one costs no more than the writes did.
func (n *node) snapshotDue(s *shard, last store.Snapshot, span store.Span, backlog uint64) bool {
	const leastBacklog = 256 << 20
	if s.applied() <= last.Applied || n.feed.failure() != nil {
		return false
	}
	heavy := last.Applied < span.First && backlog > max(leastBacklog, last.Size*uint64(n.store.Shards))
	return heavy || s.applied()-last.Applied >= uint64(n.options.SnapshotEvery)
}

func (n *node) upload(ctx context.Context, shard int, write func(dir string) (applied uint64, err error)) error {
	return n.inTransit(func(dir string) error {
		applied, err := write(dir)
		if err != nil {
			return err
		}
		return n.store.PutSnapshot(ctx, shard, applied, dir)
	})
}

// restore replaces each shard that needs a task from before the first that is left.
func (n *node) restore(ctx context.Context, first uint64) error {
	for _, s := range n.shards {
		if s.applied()+1 >= first {
			continue
		}
		if err := n.restoreShard(ctx, s, first); err != nil && s.applied()+1 < first {
			return fmt.Errorf("restoring shard %d: %w", s.number, err)
		}
	}
	return nil
}

func (n *node) restoreShard(ctx context.Context, s *shard, first uint64) error {
	snapshots, err := n.store.Snapshots(ctx)
	if err != nil {
		return err
	}
	newest := store.Newest(snapshots[s.number])
	if newest.Applied+1 < first {
		return fmt.Errorf("the stream starts at task %d, and no snapshot has the tasks before that", first)
	}
	return n.inTransit(func(dir string) error {
		if err := n.store.GetSnapshot(ctx, newest, dir); err != nil {
			return err
		}
		return s.machine.Restore(ctx, dir)
	})
}

// transfers is the folder for snapshots on their way to or from the object store.
func (n *node) transfers() string { return filepath.Join(n.dir, "transfers") }

func (n *node) inTransit(use func(dir string) error) error {
	if err := os.MkdirAll(n.transfers(), 0o777); err != nil {
		return err
	}
	dir, err := os.MkdirTemp(n.transfers(), "")
	if err != nil {
		return err
	}
	return errors.Join(use(dir), os.RemoveAll(dir))
}
