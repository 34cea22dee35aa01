package api

import (
	"context"
	"errors"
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

// largeRequest is the bytes of URL and body past which a request is large.
const largeRequest = 16 << 10

// A turn is a request's leave to read an index, until its time-out.
type turn struct {
	limits []*workLimit // that it has entered
	large  bool
	timer  *time.Timer
}

// takeTurn waits for a turn. A large request first passes a narrower limit with a
// queue of its own, so large ones never take all turns or fill the common queue.
func (a *API) takeTurn(c *call, large bool) error {
	limits := []*workLimit{a.work}
	if large {
		limits = []*workLimit{a.largeWork, a.work}
	}
	for _, limit := range limits {
		if err := limit.enter(c.ctx, &c.queued, a.options.Timeout); err != nil {
			return err
		}
		c.turn.limits = append(c.turn.limits, limit)
	}
	c.turn.large = large
	c.turn.timer = time.AfterFunc(a.options.Timeout, func() { c.client.cancel(context.DeadlineExceeded) })
	return nil
}

// errLarge is what a handler returns, before it has written anything, if a short
// request turns out to ask for much.
var errLarge = errors.New("the request needs a large turn")

// handleInTurn calls a handler once the call has a turn. A call that must wait again
// starts afresh, so that only its body is held in the queue, and nothing parsed from it.
func (a *API) handleInTurn(c *call, handle func(*call) (any, error), large bool) (any, error) {
	if err := a.takeTurn(c, large); err != nil {
		return nil, err
	}
	answer, err := handle(c)
	if err == errLarge {
		c.turn.leave()
		return a.handleInTurn(c, handle, true)
	}
	return answer, err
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
