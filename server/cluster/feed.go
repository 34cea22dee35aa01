package cluster

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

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
// the tasks that follow the slowest.
type feed struct {
	node   *node
	store  *store.Store
	wake   chan struct{}
	target uint64 // the last task at the time of joining

	// verified is one more than the reconnections at the last check of history.
	verified uint64

	mu      sync.Mutex
	window  []task.Entry
	size    int
	grown   chan struct{} // closed when the window gets more
	span    store.Span
	contact time.Time
	fault   error
}

func newFeed(n *node) *feed {
	return &feed{node: n, store: n.store, wake: make(chan struct{}, 1), grown: make(chan struct{})}
}

// connect makes sure that the shards can go on from the stream.
func (f *feed) connect(ctx context.Context) error {
	if err := f.store.OnAppend(f.notice); err != nil {
		return err
	}
	deadline, pause := time.Now().Add(joinTimeout), store.Backoff{Longest: pollInterval}
	for {
		err := f.poll(ctx)
		if err == nil || errors.Is(err, errDiverged) || time.Now().After(deadline) || pause.Wait(ctx) != nil {
			f.target = f.known().Last
			return err
		}
	}
}

func (f *feed) notice(uid uint64) {
	f.mu.Lock()
	f.span.Last = max(f.span.Last, uid)
	f.mu.Unlock()
	select {
	case f.wake <- struct{}{}:
	default:
	}
}

func (f *feed) known() store.Span {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.span
}

func (f *feed) follow(ctx context.Context) {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for said := ""; ctx.Err() == nil; {
		err := f.step(ctx, ticker.C)
		if err == nil || ctx.Err() != nil {
			said = ""
			continue
		}
		if err.Error() != said && f.store.Connected() {
			said = err.Error()
			f.node.log.Warn("cannot read tasks; will try again", "error", err)
		}
		select {
		case <-ticker.C:
			_ = f.poll(ctx) // what still fails is reported by the next step
		case <-ctx.Done():
		}
	}
}

// step fetches some tasks, or else waits until there may be some to fetch.
func (f *feed) step(ctx context.Context, tick <-chan time.Time) error {
	if f.verified != f.store.Reconnections()+1 {
		return f.poll(ctx)
	}
	slowest, ready := f.node.slowest().machine.Current(), make(chan struct{})
	next, n := f.slide(slowest.Applied)
	if n > 0 {
		close(ready)
	}
	select {
	case <-ready:
		return f.fetch(ctx, next, n)
	case <-tick:
		return f.poll(ctx)
	case <-f.wake:
	case <-slowest.Replaced:
	case <-ctx.Done():
	}
	return nil
}

// poll learns which tasks the stream has, and restores a shard that needs others.
func (f *feed) poll(ctx context.Context) error {
	reconnections := f.store.Reconnections()
	span, err := f.store.Span(ctx)
	if err != nil {
		return err
	}
	trusted := f.verified == reconnections+1
	f.mu.Lock()
	if trusted { // a notice may have overtaken the answer
		span.Last = max(span.Last, f.span.Last)
	}
	f.span, f.contact = span, time.Now()
	f.mu.Unlock()
	if !trusted {
		if err = f.verify(ctx); err != nil && !errors.Is(err, errDiverged) {
			return err
		}
	}
	if err == nil {
		f.verified = reconnections + 1
		err = f.node.restore(ctx, span.First)
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.fault = err
	return err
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

func (f *feed) fetch(ctx context.Context, next uint64, n int) error {
	var group errgroup.Group
	messages := make([]store.Message, n)
	for i := range messages {
		group.Go(func() (err error) {
			messages[i], err = f.store.Message(ctx, next+uint64(i))
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	defer f.announce() // once, so that the tasks can share a commit
	for _, message := range messages {
		entry, err := message.Entry(ctx)
		if err != nil || !f.add(entry) {
			return err
		}
	}
	return nil
}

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
		Applied: applied, Waiting: int(max(f.span.Last, applied) - applied), Fault: f.fault,
		CutOff: !connected || silence > maxSilence, Silence: silence, Joining: applied < f.target,
	}
}
