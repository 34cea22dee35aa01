package api

import (
	"net/http"

	"github.com/nearword/nearword/server/internal/task"
)

// cancelTasks cancels the matching tasks that have not finished.
func (a *API) cancelTasks(c *call) (any, error) {
	return a.changeTasks(c, task.CancelTasks, func(r task.Record) bool { return !r.Finished() && r.Kind != task.CancelTasks })
}

// deleteTasks removes the matching tasks that have finished from the history.
func (a *API) deleteTasks(c *call) (any, error) {
	return a.changeTasks(c, task.DeleteTasks, task.Record.Finished)
}

// changeTasks submits a task about the tasks that match the query string now. It
// names them by their uids, since statuses and times differ from node to node.
func (a *API) changeTasks(c *call, kind task.Kind, isTarget func(task.Record) bool) (any, error) {
	var filter taskFilter
	if err := c.query(filter.params(), taskCode); err != nil {
		return nil, err
	}
	if err := filter.validateForChange(c.r.URL.Query()); err != nil {
		return nil, err
	}
	records, err := a.allTasks(c)
	if err != nil {
		return nil, err
	}
	t := task.Task{Kind: kind, Filter: "?" + c.r.URL.RawQuery}
	for _, r := range records {
		if !c.sees(r) || !filter.passes(r) {
			continue
		}
		if t.Matched++; isTarget(r) {
			t.Targets.Add(r.UID)
		}
	}
	receipt, err := a.submit(c, t)
	c.status = http.StatusOK // Meilisearch's clients expect it of these two routes
	return receipt, err
}

func (a *API) allTasks(c *call) ([]task.Record, error) {
	if log, ok := a.backend.(RemoteLog); ok {
		return log.AllTasks(c.ctx)
	}
	return a.backend.Tasks(), nil
}
