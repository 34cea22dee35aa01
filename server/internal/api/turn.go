package api

import (
	"context"
	"errors"
	"time"
)

// A few costly requests must not keep many cheap ones waiting. So a large request
// first passes a narrower limit with a queue of its own, and large ones never take
// all turns or fill the common queue. A request is found to be large in three ways.
const (
	largeBytes  = 16 << 10    // of its URL and body, before it is parsed
	largeWeight = 500         // of search.Request.Weight, before it runs
	largeTime   = time.Second // that a search has run, while others wait
)

// errLarge stops a request that turns out to be large, before anything is sent.
var errLarge = errors.New("the request needs a large turn")

// A turn is a request's leave to read an index, until its time-out.
type turn struct {
	limits []*workLimit // that it has entered
	large  bool
	timer  *time.Timer
}

// handleInTurn calls a route's handler once the call has a turn. A call that turns out
// to be large starts afresh, so that it holds only its body while it waits again.
func (a *API) handleInTurn(c *call, route route) (any, error) {
	if len(c.body)+len(c.r.URL.RawQuery) <= largeBytes {
		if answer, err := a.tryOrdinaryTurn(c, route); err != errLarge {
			return answer, err
		}
		c.turn.leave()
		c.out.Truncate(0)
	}
	if err := a.takeTurn(c, a.largeWork, a.work); err != nil {
		return nil, err
	}
	c.turn.large = true
	return route.handle(c)
}

func (a *API) tryOrdinaryTurn(c *call, route route) (any, error) {
	if err := a.takeTurn(c, a.work); err != nil {
		return nil, err
	}
	if route.action != "search" { // a listing cannot start afresh once it streams
		return route.handle(c)
	}
	request := c.ctx
	attempt, stop := context.WithCancelCause(request)
	defer stop(nil)
	defer a.preempt(attempt, stop).Stop()
	c.ctx = attempt
	answer, err := route.handle(c)
	c.ctx = request
	if errors.Is(err, context.Canceled) && context.Cause(attempt) == errLarge {
		return nil, errLarge
	}
	return answer, err
}

// preempt stops an attempt if others are waiting after any multiple of largeTime.
func (a *API) preempt(attempt context.Context, stop context.CancelCauseFunc) *time.Timer {
	return time.AfterFunc(largeTime, func() {
		if len(a.work.waiting) > 0 {
			stop(errLarge)
		} else if attempt.Err() == nil {
			a.preempt(attempt, stop)
		}
	})
}

// takeTurn enters each limit, and starts the time-out.
func (a *API) takeTurn(c *call, limits ...*workLimit) error {
	for _, limit := range limits {
		if err := limit.enter(c.ctx, &c.queued, a.options.Timeout); err != nil {
			return err
		}
		c.turn.limits = append(c.turn.limits, limit)
	}
	c.turn.timer = time.AfterFunc(a.options.Timeout, func() { c.client.cancel(context.DeadlineExceeded) })
	return nil
}

// leave does nothing if there is no turn.
func (t *turn) leave() {
	if t.timer != nil {
		t.timer.Stop()
	}
	for _, limit := range t.limits {
		limit.leave()
	}
	*t = turn{}
}
