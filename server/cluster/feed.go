package cluster

import (
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/nearword/nearword/server/cluster/internal/store"
	"github.com/nearword/nearword/server/internal/api"
	"github.com/nearword/nearword/server/internal/task"
)

const (
	maxWindowTasks, maxWindowBytes = 4096, 64 << 20 // or one task that is larger
	fetchAtOnce                    = 32

	pollInterval = 500 * time.Millisecond // for a task whose notice was lost
	maxSilence   = 5 * time.Second        // after which a node counts as cut off
)

// A feed reads the stream once for all of a node's shards. It keeps a window of
// the tasks that follow the slowest shard.
//
// A feed never mixes two histories. It adds tasks to the window only if the task before
// them is still in the stream, and it checks every shard whenever the stream has changed.
type feed struct {
	node   *node
	store  *store.Store
	wake   signal
	target uint64 // the last task at the time of joining

	verified store.Span // the stream when the shards were last found to follow it

	mu      sync.Mutex
	window  []task.Entry
	size    int
	grown   chan struct{} // closed when the window gets more
	span    store.Span
	gap     gap // the first that is known
	contact time.Time
	fault   error // why the shards cannot follow the stream
	stall   error // why tasks have not been fetched for some time
}

func newFeed(n *node) *feed {
	return &feed{node: n, store: n.store, wake: newSignal(), grown: make(chan struct{})}
}

func (f *feed) notice(uid uint64) {
	f.mu.Lock()
	f.span.Last = max(f.span.Last, uid)
	f.mu.Unlock()
	f.wake.raise()
}

func (f *feed) known() store.Span {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.span
}

// report makes the next poll restore the shards past a gap.
func (f *feed) report(g gap) {
	applied := f.node.slowest().applied()
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.gap.uid <= applied || g.uid <= f.gap.uid {
		f.gap = g
	}
}

func (f *feed) setFault(err error) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.fault = err
	return err
}

func (f *feed) setStall(err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.stall = err
}

// slide drops the tasks that all shards have applied, and says which to fetch.
func (f *feed) slide(applied uint64) (next uint64, n int) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for len(f.window) > 0 && f.window[0].UID <= applied {
		f.size -= f.window[0].Size()
		f.window[0], f.window = task.Entry{}, f.window[1:]
	}
	if next = applied + 1; len(f.window) > 0 {
		next = f.window[len(f.window)-1].UID + 1
	}
	if next > f.span.Last || f.full() {
		return next, 0
	}
	return next, int(min(f.span.Last-next+1, fetchAtOnce))
}

func (f *feed) full() bool { return len(f.window) >= maxWindowTasks || f.size >= maxWindowBytes }

// add reports whether there is room for more.
func (f *feed) add(entry task.Entry) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.window, f.size, f.contact = append(f.window, entry), f.size+entry.Size(), time.Now()
	return !f.full()
}

func (f *feed) announce() {
	f.mu.Lock()
	defer f.mu.Unlock()
	close(f.grown)
	f.grown = make(chan struct{})
}

// after returns a copy of the tasks at hand that follow uid.
func (f *feed) after(uid uint64) (entries []task.Entry, grown <-chan struct{}) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if at := slices.IndexFunc(f.window, func(e task.Entry) bool { return e.UID > uid }); at >= 0 && f.window[at].UID == uid+1 {
		entries = slices.Clone(f.window[at:])
	}
	return entries, f.grown
}

// pendingBytes returns the size of the tasks at hand that have yet to be applied.
func (f *feed) pendingBytes() (bytes int64) {
	entries, _ := f.after(f.node.slowest().applied())
	for _, e := range entries {
		bytes += int64(e.Size())
	}
	return bytes
}

// failure says why the shards cannot follow the stream, though it can be reached.
func (f *feed) failure() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.fault
}

func (f *feed) status(applied uint64) api.Status {
	connected := f.store.Connected()
	f.mu.Lock()
	defer f.mu.Unlock()
	silence := time.Since(f.contact)
	return api.Status{
		Applied: applied, Waiting: int(max(f.span.Last, applied) - applied), Fault: errors.Join(f.fault, f.stall),
		CutOff: !connected || silence > maxSilence, Silence: silence, Joining: applied < f.target,
	}
}
