package api

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/task"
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
	for _, uid := range f.uids {
		if _, err := parseTaskUID(uid); err != nil && uid != "*" {
			return err
		}
	}
	return cmp.Or(
		params.AtMost(taskCode, "uids", len(f.uids), maxFilterValues, "values"),
		params.AtMost(taskCode, "indexUids", len(f.indexes), maxFilterValues, "values"),
		among("statuses", f.statuses, task.Statuses()), among("types", f.types, task.Types()),
	)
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
	return allows(f.uids, strconv.FormatUint(r.UID, 10)) && allows(f.indexes, r.Index) &&
		allows(f.statuses, r.Status()) && allows(f.types, r.Kind.Type()) && allows(f.canceledBy, "") &&
		f.enqueued.holds(r.EnqueuedAt) && f.started.holds(r.StartedAt) && f.finished.holds(r.FinishedAt)
}
