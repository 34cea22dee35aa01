package runner

import (
	"context"
	"errors"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/state"
	"github.com/nearword/nearword/server/internal/task"
)

// progress is what the runner is doing.
type progress struct {
	through uint64 // the last of the tasks at hand
	since   time.Time
	fault   error // of the last attempt
}

func (p *progress) record(e task.Entry) task.Record {
	record := task.Record{Entry: e}
	if e.UID <= p.through {
		record.StartedAt = p.since
	}
	return record
}

// run waits out a fault such as a full disk, since a task that was acknowledged
// must not be lost to it.
func (r *Runner) run(ctx context.Context) {
	const shortestPause, longestPause = 100 * time.Millisecond, 10 * time.Second
	for pause := shortestPause; ; {
		err := r.advance(ctx)
		if ctx.Err() != nil {
			return
		}
		if r.progress.Store(&progress{fault: err}); err == nil {
			pause = shortestPause
			continue
		}
		r.log.Error("cannot apply tasks; will try again", "error", err, "in", pause)
		select {
		case <-ctx.Done():
		case <-time.After(pause):
			pause = min(2*pause, longestPause)
		}
	}
}

func (r *Runner) advance(ctx context.Context) error {
	before := r.machine.Current()
	if r.progress.Load().fault != nil { // which may have been in saving, with no task left to wait for
		if err := r.machine.Save(); err != nil || len(r.tasks.After(before.Applied)) == 0 {
			return errors.Join(err, r.tasks.Trim(r.machine.Current().Saved))
		}
	}
	entries, err := r.tasks.Read(ctx, before.Applied)
	if err != nil {
		return err
	}
	r.progress.Store(&progress{entries[len(entries)-1].UID, time.Now().UTC(), r.progress.Load().fault})
	err = r.machine.Apply(ctx, entries)
	if _, damaged := errors.AsType[*nearword.DamageError](err); damaged {
		err = r.giveUp(entries, err)
	}
	after := r.machine.Current()
	r.logOutcomes(after, entries)
	if after.Saved > before.Saved {
		err = errors.Join(err, r.tasks.Trim(after.Saved))
	}
	return err
}

// giveUp fails the task that met a damaged index, so that the other indexes can
// be written, and that one deleted.
func (r *Runner) giveUp(entries []task.Entry, cause error) error {
	for _, e := range entries {
		if e.UID > r.machine.Current().Applied {
			return r.machine.GiveUp(e, cause)
		}
	}
	return cause
}

func (r *Runner) logOutcomes(after *state.State, entries []task.Entry) {
	for _, e := range entries {
		if record, ok := after.Task(e.UID); ok && record.Error != nil {
			r.log.Warn("task failed", "uid", record.UID, "type", record.Kind.Type(), "index", record.Index, "code", record.Error.Code)
		} else if ok {
			r.log.Debug("task succeeded", "uid", record.UID, "type", record.Kind.Type(), "index", record.Index, "took", record.FinishedAt.Sub(record.StartedAt))
		}
	}
}
