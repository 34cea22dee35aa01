package api

import (
	"context"
	"time"

	"github.com/nearword/nearword/server/internal/problem"
)

// A workLimit lets a few requests run and some more wait, in order of arrival.
type workLimit struct{ running, waiting chan struct{} }

func newWorkLimit(running, queue int) *workLimit {
	return &workLimit{make(chan struct{}, running), make(chan struct{}, queue)}
}

// enter waits for a turn, which must then be left. It adds the time that it waits
// to waited, and gives up when that reaches patience.
func (l *workLimit) enter(ctx context.Context, waited *time.Duration, patience time.Duration) error {
	select {
	case l.running <- struct{}{}:
		return nil
	default:
	}
	busy := problem.Unavailable("too_many_search_requests", "Too many searches are waiting for their turn.")
	select {
	case l.waiting <- struct{}{}:
	default:
		return busy
	}
	defer func(start time.Time) {
		<-l.waiting
		*waited += time.Since(start)
	}(time.Now())
	select {
	case l.running <- struct{}{}:
		return nil
	case <-time.After(patience - *waited):
		return busy
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (l *workLimit) leave() { <-l.running }
