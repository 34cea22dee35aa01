package state

import (
	"cmp"
	"maps"
	"slices"

	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/task"
	"github.com/nearword/nearword/server/internal/view"
)

// A State is what readers see between two tasks. It is never changed.
type State struct {
	Applied uint64
	Saved   uint64 // the log is needed only after this
	Indexes map[string]*view.Index
	Keys    []keys.Key
	History []task.Record // the oldest first
	Damaged int           // how many of the indexes are

	early earlyOutcomes

	// Replaced is closed once there is a newer State.
	Replaced chan struct{}
}

// Sorted returns the indexes in the order of their uids, in a new slice.
func (s *State) Sorted() []*view.Index {
	return slices.SortedFunc(maps.Values(s.Indexes), func(a, b *view.Index) int { return cmp.Compare(a.UID, b.UID) })
}

// FinishedEarly returns the outcome of a task after Applied, if it has one already.
func (s *State) FinishedEarly(uid uint64) (task.Outcome, bool) { return s.early.of(uid) }

// Task returns a task up to Applied, if it is still remembered.
func (s *State) Task(uid uint64) (task.Record, bool) {
	at, ok := slices.BinarySearchFunc(s.History, uid, func(r task.Record, uid uint64) int { return cmp.Compare(r.UID, uid) })
	if !ok {
		return task.Record{}, false
	}
	return s.History[at], true
}
