package cluster

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/server/cluster/internal/store"
	"github.com/nearword/nearword/server/internal/task"
)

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

// follow fills the window until ctx ends.
func (f *feed) follow(ctx context.Context) {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	logged, lastSuccess, reconnections := "", time.Now(), f.store.Reconnections()
	for ctx.Err() == nil {
		err := f.step(ctx, ticker.C)
		if err == nil || ctx.Err() != nil {
			logged, lastSuccess = "", time.Now()
			if now := f.store.Reconnections(); now != reconnections { // NATS may have been restored meanwhile
				reconnections = now
				f.node.askForAudit()
			}
			f.setStall(nil)
			continue
		}
		if err.Error() != logged && f.store.Connected() {
			logged = err.Error()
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
	if conflict := f.node.conflict.Load(); conflict != nil {
		f.verified = store.Span{}
		return f.setFault(*conflict)
	}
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
	return f.setFault(f.node.restorePast(ctx, reported))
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
	return f.node.restorePast(ctx, gap{first - 1, trimmed})
}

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
			return f.restorePast(ctx, gap{next + uint64(i), err})
		}
		if err != nil {
			return err
		}
		f.node.admission.count(entry)
		if !f.add(entry) {
			break
		}
	}
	return nil
}

// restorePast restores the shards past a gap. If they do not get there, it returns why.
func (f *feed) restorePast(ctx context.Context, g gap) error {
	f.announce() // the tasks before the gap
	f.report(g)
	if err := f.poll(ctx); err != nil || f.node.slowest().applied() >= g.uid {
		return err
	}
	return g.cause
}
