// Package runner is the backend that takes writes. It puts tasks in a log, and
// feeds that log to a state machine.
package runner

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/nearword/nearword/server/internal/api"
	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/reserve"
	"github.com/nearword/nearword/server/internal/state"
	"github.com/nearword/nearword/server/internal/task"
	"github.com/nearword/nearword/server/internal/view"
)

// A Log puts tasks in order and keeps them. Uids rise from 1.
type Log interface {
	// Append gives a task its uid and time, and returns once it is durable.
	Append(ctx context.Context, t task.Task) (task.Entry, error)
	// Read waits for entries after uid, and returns the next few.
	Read(ctx context.Context, uid uint64) ([]task.Entry, error)
	// After lists the entries after uid, without their bodies. It is called often.
	After(uid uint64) []task.Entry
	// Trim says that this runner will not read up to uid again.
	Trim(uid uint64) error
	Close() error
}

// A Runner is an api.Backend.
type Runner struct {
	tasks   Log
	machine *state.Machine
	log     *slog.Logger

	progress atomic.Pointer[progress]
	refusal  atomic.Pointer[refusal]
	stop     func()
	close    func() error
}

// Start applies the log's tasks until the runner is closed, which closes both.
func Start(tasks Log, machine *state.Machine, log *slog.Logger) *Runner {
	r := &Runner{tasks: tasks, machine: machine, log: log}
	r.progress.Store(&progress{})
	_ = machine.Reserve().Fill() // Status reports a disk that is too full for it
	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { (&loop{Runner: r}).run(ctx) })
	r.stop = func() {
		stop()
		running.Wait()
	}
	r.close = sync.OnceValue(func() error {
		r.stop()
		err := machine.Save()
		return errors.Join(err, tasks.Trim(machine.Current().Saved), tasks.Close(), machine.Close())
	})
	return r
}

// Stop abandons the task at hand, which stays in the log, and applies no more.
func (r *Runner) Stop() { r.stop() }

// Close stops the runner, and saves its state.
func (r *Runner) Close() error { return r.close() }

func (r *Runner) Index(uid string) *view.Index { return r.machine.Current().Indexes[uid] }
func (r *Runner) Indexes() []*view.Index       { return r.machine.Current().Sorted() }
func (r *Runner) Keys() []keys.Key             { return r.machine.Current().Keys }

// Status reports a fault if a task is stuck, or if a new write would be refused.
func (r *Runner) Status() api.Status {
	current := r.machine.Current()
	fault := errors.Join(r.progress.Load().fault, r.refusal.Load().recent(), r.machine.Reserve().Health())
	if reserve.IsFull(fault) {
		fault = problem.Unavailable(noSpaceCode, "%v", fault)
	}
	return api.Status{Applied: current.Applied, Waiting: len(r.tasks.After(current.Applied)), Fault: fault, Damaged: current.Damaged}
}

// Wait returns a task once it is finished, which may be before its turn.
func (r *Runner) Wait(ctx context.Context, uid uint64) (task.Record, error) {
	for {
		current := r.machine.Current()
		if record, ok := r.Task(uid); ok && record.Finished() {
			return record, nil
		} else if current.Applied >= uid {
			return record, errors.New("the task's outcome is no longer remembered")
		}
		select {
		case <-current.Replaced:
		case <-ctx.Done():
			return task.Record{}, ctx.Err()
		}
	}
}

// split returns the state, and the entries that it has not reached.
func (r *Runner) split() (*state.State, []task.Entry) {
	waiting := r.tasks.After(r.machine.Current().Applied)
	current := r.machine.Current() // has any that were trimmed meanwhile
	for len(waiting) > 0 && waiting[0].UID <= current.Applied {
		waiting = waiting[1:]
	}
	return current, waiting
}

func (r *Runner) Task(uid uint64) (task.Record, bool) {
	current, waiting := r.split()
	if at := slices.IndexFunc(waiting, func(e task.Entry) bool { return e.UID == uid }); at >= 0 {
		return r.progress.Load().record(current, waiting[at]), true
	}
	return current.Task(uid)
}

func (r *Runner) Tasks() []task.Record {
	current, waiting := r.split()
	records, progress := slices.Grow(current.History, len(waiting)), r.progress.Load()
	for _, e := range waiting {
		records = append(records, progress.record(current, e))
	}
	return records
}
