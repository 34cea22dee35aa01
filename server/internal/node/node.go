// Package node is the backend that takes writes. It puts tasks in a log, and
// feeds that log to a state machine.
package node

import (
	"context"
	"errors"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/nearword/nearword/server/internal/api"
	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/problem"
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
	// Trim says that this node will not read up to uid again.
	Trim(uid uint64) error
	Close() error
}

// A Node is an api.Backend.
type Node struct {
	tasks   Log
	machine *state.Machine
	log     *slog.Logger

	progress atomic.Pointer[progress]
	stop     func()
	close    func() error
}

// Start applies the log's tasks until the node is closed, which closes both.
func Start(tasks Log, machine *state.Machine, log *slog.Logger) *Node {
	n := &Node{tasks: tasks, machine: machine, log: log}
	n.progress.Store(&progress{})
	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { n.run(ctx) })
	n.stop = func() {
		stop()
		running.Wait()
	}
	n.close = sync.OnceValue(func() error {
		n.stop()
		err := machine.Save()
		return errors.Join(err, tasks.Trim(machine.Current().Saved), tasks.Close(), machine.Close())
	})
	return n
}

// Stop abandons the task at hand, which stays in the log, and applies no more.
func (n *Node) Stop() { n.stop() }

// Close stops the node, and saves its state.
func (n *Node) Close() error { return n.close() }

func (n *Node) Index(uid string) *view.Index { return n.machine.Current().Indexes[uid] }
func (n *Node) Keys() []keys.Key             { return n.machine.Current().Keys }

func (n *Node) Indexes() []*view.Index {
	return slices.SortedFunc(maps.Values(n.machine.Current().Indexes), func(a, b *view.Index) int { return strings.Compare(a.UID, b.UID) })
}

func (n *Node) Status() api.Status {
	applied := n.machine.Current().Applied
	return api.Status{Applied: applied, Waiting: len(n.tasks.After(applied)), Fault: n.progress.Load().fault}
}

func (n *Node) Submit(ctx context.Context, t task.Task) (task.Entry, error) {
	entry, err := n.tasks.Append(ctx, t)
	if err == nil || problem.As(err) != nil {
		return entry, err
	}
	n.log.Error("cannot log a task", "error", err)
	code := "io_error"
	if errors.Is(err, syscall.ENOSPC) {
		code = "no_space_left_on_device"
	}
	return entry, problem.Unavailable(code, "The write could not be saved: %v.", err)
}

func (n *Node) Wait(ctx context.Context, uid uint64) (task.Record, error) {
	for {
		current := n.machine.Current()
		if record, ok := current.Task(uid); ok {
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
func (n *Node) split() (*state.State, []task.Entry) {
	waiting := n.tasks.After(n.machine.Current().Applied)
	current := n.machine.Current() // has any that were trimmed meanwhile
	for len(waiting) > 0 && waiting[0].UID <= current.Applied {
		waiting = waiting[1:]
	}
	return current, waiting
}

func (n *Node) Task(uid uint64) (task.Record, bool) {
	current, waiting := n.split()
	if at := slices.IndexFunc(waiting, func(e task.Entry) bool { return e.UID == uid }); at >= 0 {
		return n.progress.Load().record(waiting[at]), true
	}
	return current.Task(uid)
}

func (n *Node) Tasks() []task.Record {
	current, waiting := n.split()
	records, progress := slices.Grow(current.History, len(waiting)), n.progress.Load()
	for _, e := range waiting {
		records = append(records, progress.record(e))
	}
	return records
}
