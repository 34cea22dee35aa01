package api

import (
	"context"
	"errors"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/view"
)

// useIndex calls use with an index, and again if that was replaced under it.
func useIndex[T any](a *API, c *call, uid string, use func(*view.Index) (T, error)) (result T, err error) {
	var last *view.Index
	for {
		ix := a.backend.Index(uid)
		if ix == nil {
			return result, problem.NoIndex(uid)
		} else if ix.Reader == nil {
			return result, problem.Damaged(uid, ix.Damage)
		} else if ix == last {
			return result, err
		}
		timed := *ix
		timed.Reader, last = timedReader{ix.Reader, &c.engine}, ix
		if result, err = use(&timed); isDamage(err) {
			a.log.Error("a read met damage", "index", uid, "error", err)
			return result, problem.Damaged(uid, err.Error())
		} else if !errors.Is(err, nearword.ErrClosed) {
			return result, err
		}
	}
}

func isDamage(err error) bool {
	_, damaged := errors.AsType[*nearword.DamageError](err)
	return damaged
}

// A timedReader adds up how long one request's searches take.
type timedReader struct {
	view.Reader
	spent *time.Duration
}

func (t timedReader) Search(ctx context.Context, q nearword.Query) (*nearword.Result, error) {
	defer func(start time.Time) { *t.spent += time.Since(start) }(time.Now())
	return t.Reader.Search(ctx, q)
}
