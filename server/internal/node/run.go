package node

import (
	"context"
	"errors"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/state"
	"github.com/nearword/nearword/server/internal/task"
)

// progress is what the node is doing.
type progress struct {
	through uint64 // the last of the tasks at hand
	since   time.Time
	fault   error // of the last attempt
}

func (p *progress) record(e task.Entry) task.Record {
	r := task.Record{Entry: e}
	if e.UID <= p.through {
		r.StartedAt = p.since
	}
	return r
}

// run waits out a fault such as a full disk, since a task that was acknowledged
// must not be lost to it.
func (n *Node) run(ctx context.Context) {
	const shortestPause, longestPause = 100 * time.Millisecond, 10 * time.Second
	for pause := shortestPause; ; {
		err := n.advance(ctx)
		if ctx.Err() != nil {
			return
		}
		if n.progress.Store(&progress{fault: err}); err == nil {
			pause = shortestPause
			continue
		}
		n.log.Error("cannot apply tasks; will try again", "error", err, "in", pause)
		select {
		case <-ctx.Done():
		case <-time.After(pause):
			pause = min(2*pause, longestPause)
		}
	}
}

func (n *Node) advance(ctx context.Context) error {
	before := n.machine.Current()
	if n.progress.Load().fault != nil { // which may have been in saving, with no task left to wait for
		if err := n.machine.Save(); err != nil || len(n.tasks.After(before.Applied)) == 0 {
			return errors.Join(err, n.tasks.Trim(n.machine.Current().Saved))
		}
	}
	entries, err := n.tasks.Read(ctx, before.Applied)
	if err != nil {
		return err
	}
	n.progress.Store(&progress{entries[len(entries)-1].UID, time.Now().UTC(), n.progress.Load().fault})
	err = n.machine.Apply(ctx, entries)
	if _, damaged := errors.AsType[*nearword.DamageError](err); damaged {
		err = n.giveUp(entries, err)
	}
	after := n.machine.Current()
	n.logOutcomes(after, entries)
	if after.Saved > before.Saved {
		err = errors.Join(err, n.tasks.Trim(after.Saved))
	}
	return err
}

// giveUp fails the task that met a damaged index, so that the other indexes can
// be written, and that one deleted.
func (n *Node) giveUp(entries []task.Entry, cause error) error {
	for _, e := range entries {
		if e.UID > n.machine.Current().Applied {
			return n.machine.GiveUp(e, cause)
		}
	}
	return cause
}

func (n *Node) logOutcomes(after *state.State, entries []task.Entry) {
	for _, e := range entries {
		if r, ok := after.Task(e.UID); ok && r.Error != nil {
			n.log.Warn("task failed", "uid", r.UID, "type", r.Kind.Type(), "index", r.Index, "code", r.Error.Code)
		} else if ok {
			n.log.Debug("task succeeded", "uid", r.UID, "type", r.Kind.Type(), "index", r.Index, "took", r.FinishedAt.Sub(r.StartedAt))
		}
	}
}
