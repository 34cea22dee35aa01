package api

import (
	"context"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/view"
)

// A timedReader adds up how long one request's searches take.
type timedReader struct {
	view.Reader
	spent *time.Duration
}

func (t timedReader) Search(ctx context.Context, q nearword.Query) (*nearword.Result, error) {
	defer func(start time.Time) { *t.spent += time.Since(start) }(time.Now())
	return t.Reader.Search(ctx, q)
}
