package api

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/nearword/nearword/server/internal/problem"
)

// A workLimit lets a few requests run and some more wait, in order of arrival.
type workLimit struct {
	running chan struct{}
	places  budget // in the queue
}

func newWorkLimit(running, queue int) *workLimit {
	l := &workLimit{running: make(chan struct{}, running)}
	l.places.give(int64(queue))
	return l
}

// enter waits for a turn, which must then be left.
func (l *workLimit) enter(ctx context.Context, patience time.Duration) (waited time.Duration, err error) {
	select {
	case l.running <- struct{}{}:
		return 0, nil
	default:
	}
	busy := func() error {
		return problem.Unavailable("too_many_search_requests", "Too many searches are waiting for their turn.")
	}
	if !l.places.take(1) {
		return 0, busy()
	}
	defer l.places.give(1)
	start := time.Now()
	select {
	case l.running <- struct{}{}:
	case <-time.After(patience):
		err = busy()
	case <-ctx.Done():
		err = ctx.Err()
	}
	return time.Since(start), err
}

func (l *workLimit) leave() { <-l.running }

// A budget is an amount that requests borrow from without waiting.
type budget struct{ left atomic.Int64 }

func (b *budget) take(n int64) bool {
	if b.left.Add(-n) < 0 {
		b.give(n)
		return false
	}
	return true
}

func (b *budget) give(n int64) { b.left.Add(n) }
