package api

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

const taskCode = "invalid_task_"

// sees reports whether the request may be shown a task.
func (c *call) sees(r task.Record) bool {
	for _, swap := range r.Swaps {
		if !c.reaches(swap.Indexes[0]) || !c.reaches(swap.Indexes[1]) {
			return false
		}
	}
	return !r.Kind.OnKeys() && (len(r.Swaps) > 0 || c.reaches(r.Index))
}

func (a *API) getTask(c *call) (any, error) {
	uid, err := strconv.ParseUint(c.r.PathValue("taskUid"), 10, 64)
	if err != nil {
		return nil, problem.Invalid(taskCode+"uids", "`%.40s` is not a task uid, which is a whole number.", c.r.PathValue("taskUid"))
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
	if err := cmp.Or(c.query(set, taskCode), filter.validate()); err != nil {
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

type taskFilter struct {
	uids, indexes, statuses, types, canceledBy []string
	enqueued, started, finished                period
}

type period struct{ after, before time.Time }

func (p period) holds(t time.Time) bool {
	return (p.after.IsZero() || t.After(p.after)) && (p.before.IsZero() || !t.IsZero() && t.Before(p.before))
}

func (f *taskFilter) params() params.Set {
	return params.Set{
		"uids": &f.uids, "indexUids": &f.indexes, "statuses": &f.statuses, "types": &f.types, "canceledBy": &f.canceledBy,
		"afterEnqueuedAt": &f.enqueued.after, "beforeEnqueuedAt": &f.enqueued.before,
		"afterStartedAt": &f.started.after, "beforeStartedAt": &f.started.before,
		"afterFinishedAt": &f.finished.after, "beforeFinishedAt": &f.finished.before,
		"batchUids": params.Unsupported("batches have no uids"),
	}
}

func (f *taskFilter) validate() error {
	for _, uid := range f.uids {
		if _, err := strconv.ParseUint(uid, 10, 64); err != nil && uid != "*" {
			return problem.Invalid(taskCode+"uids", "`%.40s` is not a task uid, which is a whole number.", uid)
		}
	}
	return cmp.Or(
		within("uids", f.uids), within("indexUids", f.indexes),
		among("statuses", f.statuses, task.Statuses()), among("types", f.types, task.Types()),
	)
}

func within(name string, values []string) error {
	const most = 1000 // each is compared with every task
	if len(values) > most {
		return problem.Invalid(taskCode+params.Separate(name, '_'), "`%s` is past the limit of %d values.", name, most)
	}
	return nil
}

// among checks values, and gives them the letter case of those that are known.
func among(name string, values, known []string) error {
	for i, value := range values {
		if at := slices.IndexFunc(known, func(k string) bool { return strings.EqualFold(k, value) }); at >= 0 {
			values[i] = known[at]
		} else if value != "*" {
			return problem.Invalid(taskCode+name, "Unknown value `%.60s` for `%s`: expected one of %s.", value, name, params.List(known))
		}
	}
	return within(name, values)
}

func (f *taskFilter) passes(r task.Record) bool {
	allows := func(values []string, value string) bool {
		return len(values) == 0 || slices.Contains(values, value) || slices.Contains(values, "*")
	}
	return allows(f.uids, strconv.FormatUint(r.UID, 10)) && allows(f.indexes, r.Index) &&
		allows(f.statuses, r.Status()) && allows(f.types, r.Kind.Type()) && allows(f.canceledBy, "") &&
		f.enqueued.holds(r.EnqueuedAt) && f.started.holds(r.StartedAt) && f.finished.holds(r.FinishedAt)
}
