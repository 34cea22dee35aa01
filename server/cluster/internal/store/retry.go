package store

import (
	"context"
	"errors"
	"time"
)

// A final error is one that trying again cannot fix.
type final struct{ error }

// retry repeats an attempt, each time within a time limit, until it succeeds, its error is
// final or ctx ends. It then returns the last error that was not caused by the end of ctx.
func retry(ctx context.Context, limit time.Duration, attempt func(context.Context) error) (cause error) {
	for pause := (Backoff{Longest: 250 * time.Millisecond}); ; {
		bounded, cancel := context.WithTimeout(ctx, limit)
		err := attempt(bounded)
		cancel()
		if permanent, ok := errors.AsType[final](err); ok || err == nil {
			return permanent.error
		}
		if cause == nil || ctx.Err() == nil {
			cause = err
		}
		if pause.Wait(ctx) != nil {
			return cause
		}
	}
}

// A Backoff is a pause that grows each time it is taken.
type Backoff struct {
	Longest time.Duration
	last    time.Duration
}

// Wait pauses, and fails if ctx ends.
func (b *Backoff) Wait(ctx context.Context) error {
	b.last = min(b.last*3/2+500*time.Microsecond, b.Longest)
	select {
	case <-time.After(b.last):
	case <-ctx.Done():
	}
	return ctx.Err()
}
