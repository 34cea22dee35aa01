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
func (m *member) keepUp(ctx context.Context) {
	interval := min(max(m.options.KeepTasks, 100*time.Millisecond), 30*time.Second)
	for {
		select {
		case <-time.After(interval/2 + rand.N(interval)):
		case <-ctx.Done():
			return
		}
		if !m.store.Connected() {
			continue
		}
		if err := m.tidy(ctx); err != nil && ctx.Err() == nil {
			m.options.Server.Log().Warn("cannot make snapshots or trim the stream; will try again", "error", err)
		}
	}
}

func (m *member) tidy(ctx context.Context) error {
	span, err := m.store.Span(ctx)
	if err != nil {
		return err
	}
	snapshots, err := m.store.Snapshots(ctx)
	if err != nil {
		return err
	}
	backlog, err := m.store.Backlog(ctx)
	if err != nil {
		return err
	}
	for _, s := range m.shards {
		if m.snapshotDue(s, store.Newest(snapshots[s.number]), span, backlog) {
			err = errors.Join(err, m.upload(ctx, s.number, func(dir string) (uint64, error) { return s.machine.Snapshot(ctx, dir) }))
		}
	}
	return errors.Join(err, m.store.Trim(ctx, snapshots, m.options.KeepTasks))
}

// snapshotDue counts tasks, and also weighs the stream against the snapshots: by
// the time that it is the larger, a new one costs no more than the writes did.
func (m *member) snapshotDue(s *shard, last store.Snapshot, span store.Span, backlog uint64) bool {
	const leastBacklog = 256 << 20
	if s.applied() <= last.Applied || m.feed.failure() != nil {
		return false
	}
	heavy := last.Applied < span.First && backlog > max(leastBacklog, last.Size*uint64(m.store.Shards))
	return heavy || s.applied()-last.Applied >= uint64(m.options.SnapshotEvery)
}

func (m *member) upload(ctx context.Context, shard int, write func(dir string) (applied uint64, err error)) error {
	return m.inTransit(func(dir string) error {
		applied, err := write(dir)
		if err != nil {
			return err
		}
		return m.store.PutSnapshot(ctx, shard, applied, dir)
	})
}

// restore replaces each shard that needs a task from before the first that is left.
func (m *member) restore(ctx context.Context, first uint64) error {
	for _, s := range m.shards {
		if s.applied()+1 >= first {
			continue
		}
		if err := m.restoreShard(ctx, s, first); err != nil && s.applied()+1 < first {
			return fmt.Errorf("restoring shard %d: %w", s.number, err)
		}
	}
	return nil
}

func (m *member) restoreShard(ctx context.Context, s *shard, first uint64) error {
	snapshots, err := m.store.Snapshots(ctx)
	if err != nil {
		return err
	}
	newest := store.Newest(snapshots[s.number])
	if newest.Applied+1 < first {
		return fmt.Errorf("the stream starts at task %d, and no snapshot has the tasks before that", first)
	}
	return m.inTransit(func(dir string) error {
		if err := m.store.GetSnapshot(ctx, newest, dir); err != nil {
			return err
		}
		return s.machine.Restore(ctx, dir)
	})
}

// transfers is the folder for snapshots on their way to or from the object store.
func (m *member) transfers() string { return filepath.Join(m.dir, "transfers") }

func (m *member) inTransit(use func(dir string) error) error {
	if err := os.MkdirAll(m.transfers(), 0o777); err != nil {
		return err
	}
	dir, err := os.MkdirTemp(m.transfers(), "")
	if err != nil {
		return err
	}
	return errors.Join(use(dir), os.RemoveAll(dir))
}
