package api

import (
	"context"
	"time"

	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/task"
	"github.com/nearword/nearword/server/internal/view"
)

// A Backend is what stands behind the API. Nothing that it returns is changed
// afterwards, by it or by the API.
type Backend interface {
	// Index returns nil if there is none. Indexes are in the order of their uids.
	Index(uid string) *view.Index
	Indexes() []*view.Index

	// Keys returns the keys, the oldest first.
	Keys() []keys.Key

	// Submit returns once the task is durable, and Wait once it is applied.
	Submit(ctx context.Context, t task.Task) (task.Entry, error)
	Wait(ctx context.Context, uid uint64) (task.Record, error)

	// Tasks returns the tasks that are waiting or remembered, the oldest first.
	Tasks() []task.Record
	Task(uid uint64) (task.Record, bool)

	Status() Status
	Close() error
}

// A RemoteLog is a Backend whose Tasks may lack the newest, since its log is elsewhere.
type RemoteLog interface {
	// AllTasks is Tasks with every task that was acknowledged before the call.
	AllTasks(ctx context.Context) ([]task.Record, error)
}

// Status is how a Backend is doing.
type Status struct {
	ReadOnly bool
	Applied  uint64 // the last task that was applied
	Waiting  int    // tasks that are durable and not yet applied
	Fault    error  // why they cannot be applied, or new ones cannot be saved
	Damaged  int    // indexes that are known to be damaged

	// These are for a log that is on other machines.
	CutOff  bool          // it cannot be reached, so Waiting may be too low
	Silence time.Duration // since it last answered
	Joining bool          // tasks from before the start are still waiting
}
