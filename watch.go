package nearword

import (
	"context"
	"fmt"
	"iter"
	"os"
	"time"
)

// Watch keeps the index current with some folders until ctx ends or the loop is
// left. It imports them again and again, and yields each commit that changes
// something and each failure that differs from the last; after a failure it
// goes on.
//
// It looks at sizes and times of modification, at least half a second apart and
// for at most a tenth of the time. Unlike notifications, that misses nothing on
// a network disk or in a tree of any size.
func (ix *Index) Watch(ctx context.Context, options ImportOptions, folders ...string) iter.Seq2[Report, error] {
	const shortestPause, longestPause = 500 * time.Millisecond, 30 * time.Second
	return func(yield func(Report, error) bool) {
		for _, folder := range folders {
			if info, err := os.Stat(folder); err != nil || !info.IsDir() {
				yield(Report{}, fmt.Errorf("%s is not a folder, so it cannot be watched", folder))
				return
			}
		}
		for lastFailure := ""; ; {
			start := time.Now()
			report, err := ix.Import(ctx, options, folders...)
			if ctx.Err() != nil {
				return
			}
			failure, pause := "", min(9*time.Since(start), longestPause)
			if err != nil {
				failure = err.Error()
			}
			news := failure != lastFailure && err != nil || report.Added+report.Removed > 0
			if lastFailure = failure; news && !yield(report, err) {
				return
			}
			if report.Added > 0 { // that time went on indexing, not on looking
				pause = 0
			}
			select {
			case <-ctx.Done():
				return
			case <-time.After(max(pause, shortestPause)):
			}
		}
	}
}
