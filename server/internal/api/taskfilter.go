package api

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
	"github.com/nearword/nearword/server/internal/view"
)

const maxFilterValues = 1000 // in one list; each is compared with every task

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
	if err := checkUIDs("uids", f.uids); err != nil {
		return err
	}
	if err := checkUIDs("canceledBy", f.canceledBy); err != nil {
		return err
	}
	if err := among("statuses", f.statuses, task.Statuses()); err != nil {
		return err
	}
	if err := among("types", f.types, task.Types()); err != nil {
		return err
	}
	return params.AtMost(taskCode, "indexUids", len(f.indexes), maxFilterValues, "values")
}

// validateForChange is stricter than validate. A list that a client left empty by
// mistake, or no filter at all, must not cancel or delete every task.
func (f *taskFilter) validateForChange(query url.Values) error {
	lists := map[string][]string{"uids": f.uids, "indexUids": f.indexes, "statuses": f.statuses, "types": f.types, "canceledBy": f.canceledBy}
	given := f.enqueued != period{} || f.started != period{} || f.finished != period{}
	for _, name := range slices.Sorted(maps.Keys(lists)) {
		if query.Has(name) && len(lists[name]) == 0 {
			return problem.Invalid(params.Code(taskCode, name), "`%s` is empty. Give a value, or `*` for any.", name)
		}
		given = given || query.Has(name)
	}
	if !given {
		return problem.Invalid("missing_task_filters", "Say which tasks with at least one of `uids`, `indexUids`, `statuses`, `types`, "+
			"`canceledBy`, and `before` or `after` with `EnqueuedAt`, `StartedAt` or `FinishedAt`. `uids=*` is all tasks.")
	}
	for _, uid := range f.indexes {
		if err := view.CheckUID(uid); err != nil && uid != "*" {
			return err
		}
	}
	return f.validate()
}

// checkUIDs checks a list of task uids, and writes each without leading zeros.
func checkUIDs(name string, values []string) error {
	for i, value := range values {
		if uid, err := parseTaskUID(name, value); err == nil {
			values[i] = strconv.FormatUint(uid, 10)
		} else if value != "*" {
			return err
		}
	}
	return params.AtMost(taskCode, name, len(values), maxFilterValues, "values")
}

// among checks values, and gives them the letter case of those that are known.
func among(name string, values, known []string) error {
	for i, value := range values {
		if at := slices.IndexFunc(known, func(k string) bool { return strings.EqualFold(k, value) }); at >= 0 {
			values[i] = known[at]
		} else if value != "*" {
			return params.OneOf(taskCode+name, name, value, known...)
		}
	}
	return params.AtMost(taskCode, name, len(values), maxFilterValues, "values")
}

func (f *taskFilter) passes(r task.Record) bool {
	allows := func(values []string, value string) bool {
		return len(values) == 0 || slices.Contains(values, value) || slices.Contains(values, "*")
	}
	canceledBy := ""
	if r.CanceledBy != 0 {
		canceledBy = strconv.FormatUint(r.CanceledBy, 10)
	}
	return allows(f.uids, strconv.FormatUint(r.UID, 10)) && allows(f.indexes, r.Index) &&
		allows(f.statuses, r.Status()) && allows(f.types, r.Kind.Type()) && allows(f.canceledBy, canceledBy) &&
		f.enqueued.holds(r.EnqueuedAt) && f.started.holds(r.StartedAt) && f.finished.holds(r.FinishedAt)
}
