package api

import (
	"cmp"
	"math"
	"net/http"
	"slices"
	"strconv"

	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

const taskCode = "invalid_task_"

// submit makes a task durable, and answers 202.
func (a *API) submit(c *call, t task.Task) (any, error) {
	const maxNameBytes = 4096
	if err := params.AtMost(indexCode, "primaryKey", len(t.PrimaryKey), maxNameBytes, "bytes"); err != nil {
		return nil, err
	}
	t.Index = cmp.Or(t.Index, c.uid)
	t.MustExist = c.key != nil && !c.key.Allows("indexes.create")
	entry, err := a.backend.Submit(c.ctx, t)
	c.status = http.StatusAccepted
	return entry.Receipt(), err
}

// sees reports whether the request may be shown a task.
func (c *call) sees(r task.Record) bool {
	for _, swap := range r.Swaps {
		if !c.reaches(swap.Indexes[0]) || !c.reaches(swap.Indexes[1]) {
			return false
		}
	}
	return !r.Kind.OnKeys() && (len(r.Swaps) > 0 || c.reaches(r.Index))
}

func parseTaskUID(name, text string) (uint64, error) {
	uid, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, problem.Invalid(params.Code(taskCode, name), "`%.40s` is not a task uid, which is a whole number.", text)
	}
	return uid, nil
}

func (a *API) getTask(c *call) (any, error) {
	uid, err := parseTaskUID("uids", c.r.PathValue("taskUid"))
	if err != nil {
		return nil, err
	}
	if record, ok := a.backend.Task(uid); ok && c.sees(record) {
		return record.Report(), nil
	}
	return nil, problem.NotFound("task_not_found", "Task `%d` not found.", uid)
}

type taskPage struct {
	Results []task.Report `json:"results"`
	Total   int           `json:"total"`
	Limit   int           `json:"limit"`
	From    *uint64       `json:"from"`
	Next    *uint64       `json:"next"`
}

func (a *API) listTasks(c *call) (any, error) {
	var (
		filter      taskFilter
		from        *int
		oldestFirst bool
	)
	page, set := taskPage{Results: []task.Report{}, Limit: defaultLimit}, filter.params()
	set["limit"], set["from"], set["reverse"] = &page.Limit, &from, &oldestFirst
	if err := c.query(set, taskCode); err != nil {
		return nil, err
	}
	if err := filter.validate(); err != nil {
		return nil, err
	}
	records, low, high := slices.Backward(a.backend.Tasks()), 0, *cmp.Or(from, new(math.MaxInt))
	if oldestFirst {
		records, low, high = slices.All(a.backend.Tasks()), *cmp.Or(from, new(0)), math.MaxInt
	}
	for _, r := range records {
		if !c.sees(r) || !filter.passes(r) {
			continue
		}
		switch page.Total++; {
		case r.UID < uint64(low) || r.UID > uint64(high):
		case len(page.Results) < page.Limit:
			page.Results, page.From = append(page.Results, r.Report()), cmp.Or(page.From, new(r.UID))
		case page.Next == nil:
			page.Next = new(r.UID)
		}
	}
	return page, nil
}
