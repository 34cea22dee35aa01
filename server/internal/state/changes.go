package state

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"

	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

// changeCatalog does to next what a task asks, and returns the task's count. After
// an error, next must be thrown away.
func (m *Machine) changeCatalog(ctx context.Context, next *catalog, e task.Entry) (count int, _ error) {
	next.Folders = maps.Clone(next.Folders)
	switch {
	case e.Kind.OnKeys():
		return 0, next.changeKey(e)
	case e.Kind == task.CancelTasks:
		return next.takeCanceled(e.UID), nil
	case e.Kind == task.DeleteTasks:
		return next.deleteTasks(e.Targets), nil
	case e.Kind == task.SwapIndexes || len(e.Swaps) > 0:
		return 0, next.swap(e.Swaps)
	case e.Kind == task.DeleteIndex:
		return m.drop(ctx, next, e)
	case e.Kind == task.CreateIndex || edits(e):
		return m.create(ctx, next, e)
	}
	return 0, fmt.Errorf("the kind %q is from a newer Nearword", e.Kind)
}

// folderOf returns the folder of the index that a task creates.
func folderOf(e task.Entry) string { return strconv.FormatUint(e.UID, 10) }

func mayCreate(e task.Entry) bool {
	creators := []task.Kind{task.CreateIndex, task.UpdateSettings, task.AddDocuments, task.MergeDocuments}
	return !e.MustExist && slices.Contains(creators, e.Kind)
}

// create makes an index with its first task.
func (m *Machine) create(ctx context.Context, next *catalog, e task.Entry) (documents int, err error) {
	if _, ok := next.Folders[e.Index]; ok {
		return 0, alreadyExists(e.Index)
	}
	if !mayCreate(e) {
		return 0, problem.NoIndex(e.Index)
	}
	folder := folderOf(e)
	m.closeIndex(folder) // from an attempt that failed
	ix, err := m.openIndex(folder, false)
	if err != nil {
		return 0, err
	}
	ix.metadata.CreatedAt = e.EnqueuedAt
	outcomes, err := m.editIndex(ctx, folder, []task.Entry{e})
	if err == nil && outcomes[0].Error != nil {
		err = outcomes[0].Error
	}
	if err != nil {
		m.closeIndex(folder)
		return 0, err
	}
	next.Folders[e.Index] = folder
	return outcomes[0].Count, nil
}

// dropLeftovers removes what an attempt to create an index may have left, for a task
// that will not be tried again.
func (m *Machine) dropLeftovers(next *catalog, e task.Entry) {
	if _, exists := next.Folders[e.Index]; exists || !mayCreate(e) {
		return
	}
	if _, err := os.Stat(indexPath(string(m.folder), folderOf(e))); err == nil {
		next.Dropped = append(slices.Clip(next.Dropped), folderOf(e))
	}
}

func alreadyExists(uid string) error {
	return problem.Invalid("index_already_exists", "Index `%s` already exists.", uid)
}

// drop deletes an index. One that cannot be read counts as empty.
func (m *Machine) drop(ctx context.Context, next *catalog, e task.Entry) (documents int, err error) {
	folder, ok := next.Folders[e.Index]
	if !ok {
		return 0, problem.NoIndex(e.Index)
	}
	delete(next.Folders, e.Index)
	next.forgetDamage(folder)
	next.Dropped = append(slices.Clip(next.Dropped), folder)
	if ix := m.indexes[folder]; ix.Index != nil {
		if _, documents, err = ix.List(ctx, 0, 0); isDamage(err) {
			documents, err = 0, nil
		}
	}
	return m.shard.track(e).everywhere().total(ctx, documents, err)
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
