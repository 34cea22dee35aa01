package api

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
	"github.com/nearword/nearword/server/internal/view"
)

const indexCode = "invalid_index_"

type indexReport struct {
	UID        string         `json:"uid"`
	PrimaryKey *string        `json:"primaryKey"`
	CreatedAt  time.Time      `json:"createdAt"`
	UpdatedAt  time.Time      `json:"updatedAt"`
	Error      *problem.Error `json:"error,omitempty"` // if it is damaged
}

func reportIndex(ix *view.Index) indexReport {
	report := indexReport{UID: ix.UID, CreatedAt: ix.CreatedAt, UpdatedAt: ix.UpdatedAt}
	if ix.PrimaryKey != "" {
		report.PrimaryKey = &ix.PrimaryKey
	}
	if ix.Damage != "" {
		report.Error = problem.Damaged(ix.UID, ix.Damage)
	}
	return report
}

// indexes returns those that the request's key is for.
func (a *API) indexes(c *call) []*view.Index {
	return slices.DeleteFunc(slices.Clone(a.backend.Indexes()), func(ix *view.Index) bool { return !c.reaches(ix.UID) })
}

func (a *API) listIndexes(c *call) (any, error) {
	var reports []indexReport
	for _, ix := range a.indexes(c) {
		reports = append(reports, reportIndex(ix))
	}
	return pageOf(c, indexCode, reports)
}

func (a *API) getIndex(c *call) (any, error) {
	ix := a.backend.Index(c.uid)
	if ix == nil {
		return nil, problem.NoIndex(c.uid)
	}
	return reportIndex(ix), nil
}

func (a *API) createIndex(c *call) (any, error) {
	t := task.Task{Kind: task.CreateIndex}
	var uid *string
	if err := c.read(params.Set{"uid": &uid, "primaryKey": &t.PrimaryKey}, indexCode); err != nil {
		return nil, err
	}
	if uid == nil {
		return nil, params.Missing("missing_index_uid", "uid")
	}
	t.Index = *uid
	if err := c.reach(t.Index); err != nil {
		return nil, err
	}
	return a.submit(c, t)
}

func (a *API) updateIndex(c *call) (any, error) {
	t, uid := task.Task{Kind: task.UpdateIndex}, c.uid
	if err := c.read(params.Set{"uid": &uid, "primaryKey": &t.PrimaryKey}, indexCode); err != nil {
		return nil, err
	}
	if uid != c.uid {
		if err := c.reach(uid); err != nil {
			return nil, err
		}
		if t.PrimaryKey != "" {
			return nil, problem.Invalid("bad_request", "Change `uid` and `primaryKey` in two requests.")
		}
		t.Swaps = []task.Swap{{Indexes: []string{c.uid, uid}, Rename: true}}
	}
	return a.submit(c, t)
}

func (a *API) deleteIndex(c *call) (any, error) {
	return a.submit(c, task.Task{Kind: task.DeleteIndex})
}

func (a *API) swapIndexes(c *call) (any, error) {
	var items []json.RawMessage
	if err := json.Unmarshal(c.body, &items); err != nil {
		return nil, problem.Invalid("bad_request", "Expected an array of swaps: %v.", err)
	}
	t, seen := task.Task{Kind: task.SwapIndexes}, map[string]bool{}
	for _, item := range items {
		var swap task.Swap
		if err := (params.Set{"indexes": &swap.Indexes, "rename": &swap.Rename}).JSON(item, "invalid_swap_"); err != nil {
			return nil, err
		}
		if swap.Indexes == nil {
			return nil, params.Missing("missing_swap_indexes", "indexes")
		} else if len(swap.Indexes) != 2 {
			return nil, problem.Invalid("invalid_swap_indexes", "A swap must have two indexes, not %d.", len(swap.Indexes))
		}
		for _, uid := range swap.Indexes {
			if err := c.reach(uid); err != nil {
				return nil, err
			} else if seen[uid] {
				return nil, problem.Invalid("invalid_swap_duplicate_index_found", "Index `%s` is named more than once.", uid)
			}
			seen[uid] = true
		}
		t.Swaps = append(t.Swaps, swap)
	}
	return a.submit(c, t)
}

func (a *API) snapshot(c *call) (any, error) {
	if err := c.reachAll(); err != nil {
		return nil, err
	}
	return a.submit(c, task.Task{Kind: task.Snapshot})
}
