package runner

import (
	"context"
	"time"

	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/reserve"
	"github.com/nearword/nearword/server/internal/task"
)

const noSpaceCode = "no_space_left_on_device"

// A refusal is the last write that the log could not save. It makes the server
// unhealthy until a write succeeds, but only for a while: a load balancer may send
// an unhealthy server no more writes, and a smaller one might have fitted.
type refusal struct {
	cause error
	at    time.Time
}

func (r *refusal) recent() error {
	const memory = 5 * time.Second
	if r == nil || time.Since(r.at) > memory {
		return nil
	}
	return r.cause
}

// Submit puts a task in the log. Only an urgent task may use the reserved room.
func (r *Runner) Submit(ctx context.Context, t task.Task) (entry task.Entry, err error) {
	write := func() (err error) {
		entry, err = r.tasks.Append(ctx, t)
		return err
	}
	if room := r.machine.Reserve(); t.Kind.Urgent() {
		err = room.Spend(write)
	} else if err = room.Fill(); err == nil {
		err = write()
	}
	if err == nil {
		r.refusal.Store(nil)
	}
	if err == nil || problem.As(err) != nil {
		return entry, err
	}
	r.log.Error("cannot log a task", "error", err)
	r.refusal.Store(&refusal{err, time.Now()})
	if reserve.IsFull(err) {
		return entry, problem.Unavailable(noSpaceCode, "The write could not be saved: %v. Free some space, delete an index, or cancel waiting tasks.", err)
	}
	return entry, problem.Unavailable("io_error", "The write could not be saved: %v.", err)
}
