package runner

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/server/internal/state"
	"github.com/nearword/nearword/server/internal/task"
)

// progress is what the runner is doing.
type progress struct {
	through uint64 // the last of the tasks at hand
	since   time.Time
	fault   error // of the last attempt
}

// record describes a task that the state has not reached.
func (p *progress) record(current *state.State, e task.Entry) task.Record {
	outcome, finished := current.FinishedEarly(e.UID)
	if !finished && e.UID <= p.through {
		outcome.StartedAt = p.since
	}
	return task.Record{Entry: e, Outcome: outcome}
}

// A loop is the runner's one goroutine that applies tasks.
type loop struct {
	*Runner
	entries  []task.Entry // read from the log, and perhaps not all applied
	group    []task.Entry // of the last attempt
	seen     uint64       // the last task that had the chance to overtake
	failedAt uint64       // the last task that had been applied when an attempt failed
}

// run waits out trouble such as a full disk, since a task that was acknowledged
// must not be lost to it.
func (l *loop) run(ctx context.Context) {
	const shortestPause, longestPause = 100 * time.Millisecond, 10 * time.Second
	for pause := shortestPause; ; {
		err := bug.Catch(func() error { return l.advance(ctx) })
		if ctx.Err() != nil {
			return
		}
		l.progress.Store(&progress{fault: err})
		if err == nil {
			pause = shortestPause
			continue
		}
		l.log.Error("cannot apply tasks; will try again", "error", err, "in", pause, bug.Attr(err))
		l.failedAt = l.machine.Current().Applied
		paused, stop := watch(ctx, l.hasWayOut)
		select {
		case <-paused.Done():
		case <-time.After(pause):
			pause = min(2*pause, longestPause)
		}
		stop()
	}
}

// advance lets urgent tasks overtake, and then applies the next group of tasks.
func (l *loop) advance(ctx context.Context) error {
	before, stuck := l.machine.Current(), l.progress.Load().fault != nil
	waiting := l.tasks.After(before.Applied)
	if len(waiting) == 0 {
		if stuck { // perhaps in saving, with no task left to try again
			return errors.Join(l.machine.Save(), l.tasks.Trim(l.machine.Current().Saved))
		}
		return l.read(ctx)
	}
	l.seen = waiting[len(waiting)-1].UID
	err := l.machine.Overtake(ctx, waiting, stuck)
	if err == nil && l.machine.Current().Applied == before.Applied {
		err = l.applyGroup(ctx)
	}
	after := l.machine.Current()
	l.logOutcomes(after, waiting)
	if after.Saved > before.Saved {
		err = errors.Join(err, l.tasks.Trim(after.Saved))
	}
	return err
}

// read waits for tasks that are not yet applied, unless some are at hand.
func (l *loop) read(ctx context.Context) (err error) {
	applied := l.machine.Current().Applied
	l.entries = slices.DeleteFunc(l.entries, func(e task.Entry) bool { return e.UID <= applied })
	if len(l.entries) == 0 {
		l.entries, err = l.tasks.Read(ctx, applied)
	}
	return err
}

func (l *loop) applyGroup(ctx context.Context) error {
	l.group = nil
	if err := l.read(ctx); err != nil {
		return err
	}
	if l.group = l.machine.NextGroup(l.entries); len(l.group) == 0 {
		return nil
	}
	l.progress.Store(&progress{l.group[len(l.group)-1].UID, time.Now().UTC(), l.progress.Load().fault})
	attempt, stop := watch(ctx, l.isOverruled)
	defer stop()
	err := l.machine.Apply(attempt, l.group)
	if attempt.Err() != nil {
		return nil // the next attempt skips what was canceled, and starts the rest again
	}
	return err
}

// isOverruled reports whether work on the group should stop.
func (l *loop) isOverruled(ctx context.Context) bool {
	applied := l.machine.Current().Applied
	unfinished := slices.IndexFunc(l.group, func(e task.Entry) bool { return e.UID > applied })
	return unfinished >= 0 && l.machine.Overruled(ctx, l.group[unfinished:], l.tasks.After(l.seen))
}

// hasWayOut reports whether a new attempt at a stuck task might get further.
func (l *loop) hasWayOut(ctx context.Context) bool {
	restored := l.machine.Current().Applied > l.failedAt
	urgent := slices.ContainsFunc(l.tasks.After(l.seen), func(e task.Entry) bool { return e.Kind.Urgent() })
	return restored || urgent || l.isOverruled(ctx)
}

// watch returns a context that ends soon after a condition starts to hold. The
// condition is not called again once stop has returned.
func watch(ctx context.Context, condition func(context.Context) bool) (_ context.Context, stop func()) {
	const interval = 100 * time.Millisecond
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		for {
			select {
			case <-ctx.Done():
				return
			case <-time.After(interval):
			}
			if condition(ctx) {
				cancel()
			}
		}
	}()
	return ctx, func() {
		cancel()
		<-done
	}
}

func (r *Runner) logOutcomes(after *state.State, entries []task.Entry) {
	for _, e := range entries {
		if e.UID > after.Applied {
			return
		}
		if record, ok := after.Task(e.UID); ok && record.Error != nil {
			r.log.Warn("task failed", "uid", record.UID, "type", record.Kind.Type(), "index", record.Index, "code", record.Error.Code)
		} else if ok {
			r.log.Debug("task "+record.Status(), "uid", record.UID, "type", record.Kind.Type(), "index", record.Index, "took", record.FinishedAt.Sub(record.StartedAt))
		}
	}
}
