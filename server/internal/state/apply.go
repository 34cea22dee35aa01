package state

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

// The catalog is saved after this many tasks or bytes, which bounds a replay.
const maxUnsavedTasks, maxUnsavedBytes = 256, 16 << 20

// Apply applies entries in order, passing over those that it already has. A task
// that is at fault fails, changes nothing and holds up no other. An error is a
// fault of the machine, such as a full disk: the rest can be given again.
func (m *Machine) Apply(ctx context.Context, entries []task.Entry) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	for {
		if m.catalog.Applied-m.saved >= maxUnsavedTasks || m.unsaved >= maxUnsavedBytes {
			if err := m.save(m.catalog); err != nil {
				return err
			}
		}
		for len(entries) > 0 && entries[0].UID <= m.catalog.Applied {
			entries = entries[1:]
		}
		if len(entries) == 0 {
			return nil
		}
		if err := m.step(ctx, entries); err != nil {
			return fmt.Errorf("task %d: %w", entries[0].UID, err)
		}
	}
}

// GiveUp fails the next task for a fault of the machine that will not pass, such
// as a damaged index. In a cluster it returns the cause instead, since the other
// machines would not agree with that outcome.
func (m *Machine) GiveUp(e task.Entry, cause error) error {
	if m.share.Peers != nil {
		return cause
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	next := m.catalog
	next.finish(e, finished(now(), 0, problem.New(http.StatusInternalServerError, "internal", "%v", cause)))
	return m.save(next)
}

func now() time.Time { return time.Now().UTC() }

func finished(start time.Time, documents int, fault *problem.Error) task.Outcome {
	return task.Outcome{Error: fault, Documents: documents, StartedAt: start, FinishedAt: now()}
}

// step applies at least the first entry.
func (m *Machine) step(ctx context.Context, entries []task.Entry) (err error) {
	e, start := entries[0], now()
	if folder, ok := m.catalog.Folders[e.Index]; ok && edits(e) {
		outcomes, err := m.indexes[folder].edit(ctx, groupOf(entries), m.saved)
		for i, outcome := range outcomes {
			m.catalog.finish(entries[i], outcome)
			m.unsaved += entries[i].Size()
		}
		m.publish()
		return err
	}
	next, documents := m.catalog, 0
	next.Folders = maps.Clone(next.Folders)
	switch {
	case e.Kind.OnKeys():
		err = next.changeKey(e)
	case e.Kind == task.SwapIndexes || len(e.Swaps) > 0:
		err = next.swap(e.Swaps)
	case e.Kind == task.DeleteIndex:
		documents, err = m.drop(ctx, &next, e)
	case e.Kind == task.Snapshot && m.share.Peers != nil:
		err = m.sharedSnapshotTask(ctx, e)
	case e.Kind == task.Snapshot:
		err = m.snapshotTask(ctx, e.UID)
	case e.Kind == task.CreateIndex || edits(e):
		documents, err = m.create(ctx, &next, e)
	default:
		err = fmt.Errorf("the kind %q is from a newer Nearword", e.Kind)
	}
	if fault := problem.As(err); fault != nil {
		next = m.catalog
		next.finish(e, finished(start, 0, fault))
	} else if err != nil {
		return err
	} else {
		next.finish(e, finished(start, documents, nil))
	}
	return m.save(next)
}

// create makes an index with its first task, in a folder named for that task.
func (m *Machine) create(ctx context.Context, next *catalog, e task.Entry) (documents int, err error) {
	if _, ok := next.Folders[e.Index]; ok {
		return 0, alreadyExists(e.Index)
	}
	if creators := []task.Kind{task.CreateIndex, task.UpdateSettings, task.AddDocuments, task.MergeDocuments}; e.MustExist || !slices.Contains(creators, e.Kind) {
		return 0, problem.NoIndex(e.Index)
	}
	folder := strconv.FormatUint(e.UID, 10)
	m.closeIndex(folder) // from an attempt that failed
	ix, err := m.openIndex(folder, false)
	if err != nil {
		return 0, err
	}
	ix.note.CreatedAt = e.EnqueuedAt
	outcomes, err := ix.edit(ctx, []task.Entry{e}, m.saved)
	if err == nil && outcomes[0].Error != nil {
		err = outcomes[0].Error
	}
	if err != nil {
		m.closeIndex(folder)
		return 0, err
	}
	next.Folders[e.Index] = folder
	return outcomes[0].Documents, nil
}

func alreadyExists(uid string) error {
	return problem.Invalid("index_already_exists", "Index `%s` already exists.", uid)
}

func (m *Machine) drop(ctx context.Context, next *catalog, e task.Entry) (documents int, err error) {
	folder, ok := next.Folders[e.Index]
	if !ok {
		return 0, problem.NoIndex(e.Index)
	}
	delete(next.Folders, e.Index)
	next.Dropped = append(slices.Clip(next.Dropped), folder)
	_, documents, err = m.indexes[folder].List(ctx, 0, 0)
	return m.share.tally(e).everywhere().total(ctx, documents, err)
}

func (c *catalog) swap(swaps []task.Swap) error {
	for _, swap := range swaps {
		a, b := swap.Indexes[0], swap.Indexes[1]
		switch folderA, folderB := c.Folders[a], c.Folders[b]; {
		case folderA == "":
			return problem.NoIndex(a)
		case swap.Rename && folderB != "":
			return alreadyExists(b)
		case swap.Rename:
			c.Folders[b] = folderA
			delete(c.Folders, a)
		case folderB == "":
			return problem.NoIndex(b)
		default:
			c.Folders[a], c.Folders[b] = folderB, folderA
		}
	}
	return nil
}
