package state

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

// Snapshot copies the whole state to a new folder, which Open or Restore can
// then take, and returns the last task in it. No task is applied meanwhile.
//
// A single server leaves out an index that is too damaged to copy, and marks it as
// damaged in the snapshot. In a cluster that is an error, since the log is trimmed
// to what snapshots hold, and the log is what a damaged replica is rebuilt from.
func (m *Machine) Snapshot(ctx context.Context, dir string) (applied uint64, err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.catalog.Applied, m.snapshot(ctx, dir)
}

func (m *Machine) snapshot(ctx context.Context, dir string) error {
	target := storage.Disk(dir)
	if existing, err := readCatalog(target); err != nil {
		return err
	} else if existing != nil {
		return fmt.Errorf("%s already holds a server's data", dir)
	}
	lock, err := target.Lock(lockName)
	if err != nil {
		return err
	}
	defer lock.Erase()
	omitted := map[string]damageRecord{}
	for _, folder := range m.catalog.Folders {
		err := m.backUp(ctx, folder, indexPath(dir, folder))
		if damage, ok := errors.AsType[knownDamage](err); ok && m.shard.Peers == nil {
			omitted[folder] = damage.damageRecord
		} else if err != nil {
			return err
		}
	}
	c := m.catalog
	c.Dropped, c.Damaged = nil, omitted
	c.Early = nil          // the snapshot has no log, so those uids will be given to other tasks
	return c.write(target) // last, so that an unfinished snapshot cannot be opened
}

// LastTaskOf returns the uid and time of the last task in a snapshot's folder.
func LastTaskOf(dir string) (task.Entry, error) {
	c, err := readCatalog(storage.Disk(dir))
	if err != nil || c == nil || len(c.History) == 0 {
		return task.Entry{}, err
	}
	return task.Entry{UID: c.Applied, EnqueuedAt: c.History[len(c.History)-1].EnqueuedAt}, nil
}

// backUp copies one index, and returns a knownDamage if that is why it cannot.
func (m *Machine) backUp(ctx context.Context, folder, to string) error {
	ix := m.indexes[folder]
	if ix.Index != nil {
		err := ix.Backup(ctx, to)
		if !isDamagedFile(err) {
			return err
		}
		m.markDamaged(folder, err, false)
		m.publish()
	}
	return knownDamage{m.catalog.Damaged[folder]}
}

// snapshotTask leaves a snapshot in the data folder, and returns the indexes that it
// lacks. Any error is the task's failure, since a snapshot changes no state and must
// not hold up the writes after it.
func (m *Machine) snapshotTask(ctx context.Context, uid uint64) (omitted []string, err error) {
	dir := filepath.Join(string(m.folder), "snapshots", strconv.FormatUint(uid, 10))
	done, _ := readCatalog(storage.Disk(dir)) // it may have been finished just before a crash
	if done == nil {
		if err = os.RemoveAll(dir); err == nil {
			err = m.snapshot(ctx, dir)
		}
		if err == nil {
			done, err = readCatalog(storage.Disk(dir))
		}
	}
	if err != nil {
		err = errors.Join(err, os.RemoveAll(dir))
		if ctx.Err() != nil || bug.Stack(err) != "" {
			return nil, err
		}
		return nil, snapshotFailure(err)
	}
	for _, uid := range slices.Sorted(maps.Keys(done.Folders)) {
		if _, damaged := done.Damaged[done.Folders[uid]]; damaged {
			omitted = append(omitted, uid)
		}
	}
	return omitted, nil
}

func snapshotFailure(cause error) *problem.Error {
	return problem.New(http.StatusInternalServerError, "io_error", "The snapshot failed: %v.", cause)
}

// clusterSnapshotTask leaves a snapshot with the cluster. It may fail on one replica
// of a shard and not on another, so a machine's own error counts only if it becomes
// the shard's result. A damaged replica leaves that result to a sound one.
func (m *Machine) clusterSnapshotTask(ctx context.Context, e task.Entry) error {
	own := ShardResult{Shard: m.shard.Shard}
	err := m.shard.Peers.Keep(ctx, own.Shard, m.catalog.Applied, func(dir string) error { return m.snapshot(ctx, dir) })
	_, damaged := errors.AsType[knownDamage](err)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case damaged && m.shard.decides(e):
		return err
	case err != nil:
		own.Error = snapshotFailure(err)
	}
	_, err = m.shard.track(e).everywhere().agree(ctx, own, ShardResult{})
	return err
}

// Restore replaces the whole state with a copy of a snapshot that is ahead of it.
// Readers, and a restart after a crash, see either the old state or the new.
func (m *Machine) Restore(ctx context.Context, dir string) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	next, err := readCatalog(storage.Disk(dir))
	switch {
	case err != nil:
		return err
	case next == nil:
		return fmt.Errorf("%s holds no snapshot", dir)
	case next.Log != m.catalog.Log || next.Applied <= m.catalog.Applied:
		return fmt.Errorf("the snapshot is at task %d of the log %q, which is not ahead of task %d of %q", next.Applied, next.Log, m.catalog.Applied, m.catalog.Log)
	}
	for i, uid := range slices.Sorted(maps.Keys(next.Folders)) {
		folder := fmt.Sprintf("%d-%d", next.Applied, i)
		if err := m.copyIn(ctx, indexPath(dir, next.Folders[uid]), folder); err != nil {
			return fmt.Errorf("index %s: %w", uid, err)
		}
		next.Folders[uid] = folder
	}
	next.LastTasks = nil
	next.Dropped = slices.AppendSeq(slices.Clone(m.catalog.Dropped), maps.Values(m.catalog.Folders))
	return m.save(*next)
}

func (m *Machine) copyIn(ctx context.Context, from, folder string) error {
	source, err := nearword.Open(from, nearword.Options{MustExist: true})
	if err != nil {
		return err
	}
	defer source.Close()
	to := indexPath(string(m.folder), folder)
	m.closeIndex(folder) // from an attempt that failed
	if err := os.RemoveAll(to); err != nil {
		return err
	}
	if err := source.Backup(ctx, to); err != nil {
		return err
	}
	_, err = m.openIndex(folder, true)
	return err
}
