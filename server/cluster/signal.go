package cluster

import (
	"context"
	"time"
)

// A signal wakes one background job. Raising it never blocks.
type signal chan struct{}

func newSignal() signal { return make(signal, 1) }

func (s signal) raise() {
	select {
	case s <- struct{}{}:
	default:
	}
}

// wait returns when the signal is raised, ctx ends or some time has passed.
func (s signal) wait(ctx context.Context, most time.Duration) {
	select {
	case <-s:
	case <-time.After(most):
	case <-ctx.Done():
	}
}

// sleep returns early if ctx ends.
func sleep(ctx context.Context, d time.Duration) { signal(nil).wait(ctx, d) }
