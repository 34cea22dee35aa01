package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/nearword/nearword/internal/bug"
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

// connect makes sure that the shards can go on from the stream. It gives up at once if
// waiting cannot help.
func (f *feed) connect(ctx context.Context) error {
	if err := f.store.OnAppend(f.notice); err != nil {
		return err
	}
	deadline, pause := time.Now().Add(joinTimeout), store.Backoff{Longest: pollInterval}
	for {
		err := f.poll(ctx)
		hopeless := errors.Is(err, errDiverged)
		if stuck, ok := errors.AsType[*stuckError](err); ok {
			hopeless = !f.node.hasPassed(ctx, stuck.shard, stuck.uid)
		}
		if err == nil || hopeless || time.Now().After(deadline) || pause.Wait(ctx) != nil {
			f.target = f.known().Last
			return err
		}
	}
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

// report has the next poll bridge a gap.
func (f *feed) report(g gap) {
	applied := f.node.slowest().applied()
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.gap.uid <= applied || g.uid <= f.gap.uid {
		f.gap = g
	}
}

func (f *feed) follow(ctx context.Context) {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	said, lastSuccess := "", time.Now()
	for ctx.Err() == nil {
		err := f.step(ctx, ticker.C)
		if err == nil || ctx.Err() != nil {
			said, lastSuccess = "", time.Now()
			f.setStall(nil)
			continue
		}
		if err.Error() != said && f.store.Connected() {
			said = err.Error()
			f.node.log.Warn("cannot read tasks; will try again", "error", err, bug.Attr(err))
		}
		select {
		case <-ticker.C:
		case <-ctx.Done():
		}
		if f.poll(ctx) != nil { // which is a fault of its own, or else NATS is out of reach
			lastSuccess = time.Now()
			f.setStall(nil)
		} else if time.Since(lastSuccess) > maxSilence {
			f.setStall(err)
		}
	}
}

// step fetches some tasks, or else waits until there may be some to fetch.
func (f *feed) step(ctx context.Context, tick <-chan time.Time) error {
	if f.verified == (store.Span{}) {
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

// poll learns which tasks the stream has, checks the shards against it, and restores
// those that need a snapshot.
func (f *feed) poll(ctx context.Context) error {
	noticed := f.known().Last
	span, err := f.store.Span(ctx)
	if errors.Is(err, store.ErrStreamGone) {
		f.verified = store.Span{}
		return f.setFault(err)
	} else if err != nil {
		return err
	}
	f.mu.Lock()
	overtaken, last := f.span.Last != noticed, f.span.Last
	f.span, f.contact = span, time.Now()
	if overtaken { // a notice came after the answer was given
		f.span.Last = max(span.Last, last)
	}
	reported := f.gap
	f.mu.Unlock()

	if span != f.verified {
		f.verified = store.Span{}
		if err := f.verify(ctx); errors.Is(err, errDiverged) {
			return f.setFault(err)
		} else if err != nil {
			return err
		}
		if err := f.skipTrimmed(ctx, span.First); err != nil {
			return f.setFault(err)
		}
		f.verified = span
	}
	if reported.uid > span.Last { // it was in a history that is gone
		reported = gap{}
	}
	return f.setFault(f.node.bridge(ctx, reported))
}

// skipTrimmed restores the shards if the feed's last task is before the first that is left.
func (f *feed) skipTrimmed(ctx context.Context, first uint64) error {
	if first == 1 || f.tip().UID >= first {
		return nil
	}
	// A shard that stands just before the first task could go on, but its history cannot
	// be checked. So a later snapshot is preferred, if there is one.
	trimmed := fmt.Errorf("the stream starts at task %d", first)
	for _, s := range f.node.shards {
		if s.applied()+1 == first {
			_ = f.node.restore(ctx, s, gap{first, trimmed})
		}
	}
	if f.tip().UID+1 == first {
		return nil
	}
	return f.node.bridge(ctx, gap{first - 1, trimmed})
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

// fetch adds up to n tasks to the window, and reports the first that is lost as a gap.
func (f *feed) fetch(ctx context.Context, next uint64, n int) error {
	var (
		requests       sync.WaitGroup
		messages, errs = make([]store.Message, n), make([]error, n)
	)
	for i := range messages {
		requests.Go(func() {
			errs[i] = bug.Catch(func() (err error) {
				messages[i], err = f.store.Message(ctx, next+uint64(i))
				return err
			})
		})
	}
	match, err := f.store.Compare(ctx, f.tip())
	if requests.Wait(); err == nil && match != store.Same {
		err = f.poll(ctx)
	}
	if err != nil || match == store.Different {
		return err
	}
	defer f.announce() // once, so that the tasks can share a commit
	for i, message := range messages {
		entry, err := task.Entry{}, errs[i]
		if err == nil {
			entry, err = message.Entry(ctx)
		}
		if errors.Is(err, store.ErrLost) {
			return f.bridge(ctx, gap{next + uint64(i), err})
		}
		if err != nil {
			return err
		}
		f.node.ledger.count(entry)
		if !f.add(entry) {
			break
		}
	}
	return nil
}

// bridge restores the shards past a gap. If they do not get there, it returns why.
func (f *feed) bridge(ctx context.Context, g gap) error {
	f.announce() // the tasks before the gap
	f.report(g)
	if err := f.poll(ctx); err != nil || f.node.slowest().applied() >= g.uid {
		return err
	}
	return g.cause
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
