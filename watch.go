package nearword

import (
	"context"
	"fmt"
	"iter"
	"os"
	"time"

	"github.com/nearword/nearword/internal/importer"
)

// The pause between two looks at the watched folders.
const (
	shortestPause = 500 * time.Millisecond
	longestPause  = 30 * time.Second
)

// Watch keeps the index current with some folders until ctx ends or the loop is
// left. It imports them at once and after each change, and yields each commit
// that changes something and each failure that differs from the last. After a
// failure it tries again, less and less often unless the folders change.
//
// It looks at sizes and times of modification, at least half a second apart and
// for at most a tenth of the time. Unlike notifications, that misses nothing on
// a network disk or in a tree of any size.
func (ix *Index) Watch(ctx context.Context, options ImportOptions, folders ...string) iter.Seq2[Report, error] {
	return func(yield func(Report, error) bool) {
		for _, folder := range folders {
			if info, err := os.Stat(folder); err != nil || !info.IsDir() {
				yield(Report{}, fmt.Errorf("%s is not a folder, so it cannot be watched", folder))
				return
			}
		}
		w := watcher{ix: ix, options: options, folders: folders}
		for {
			start := time.Now()
			due := w.look(ctx)
			pause := min(max(9*time.Since(start), shortestPause), longestPause)
			if due && !w.update(ctx, yield) {
				return
			}
			select {
			case <-ctx.Done():
				return
			case <-time.After(pause):
			}
		}
	}
}

type watcher struct {
	ix      *Index
	options ImportOptions
	folders []string

	listing string // a hash of the files as they were last seen

	failure string // of the last import
	delay   time.Duration
	retryAt time.Time
}

// look lists the folders without opening a file, and reports whether an import is due.
func (w *watcher) look(ctx context.Context) bool {
	last := w.listing
	w.listing = importer.Listing(ctx, w.options.forIndexIn(w.ix.dir), w.folders)
	return w.listing != last || w.failure != "" && time.Now().After(w.retryAt)
}

// update imports the folders, yields any news, and reports whether to go on.
func (w *watcher) update(ctx context.Context, yield func(Report, error) bool) bool {
	report, err := w.ix.Import(ctx, w.options, w.folders...)
	switch {
	case err == nil:
		w.failure, w.delay = "", 0
		return report.Added+report.Removed == 0 || yield(report, nil)
	case ctx.Err() != nil:
		return false
	}
	known := err.Error() == w.failure
	w.failure, w.delay = err.Error(), min(max(2*w.delay, shortestPause), longestPause)
	w.retryAt = time.Now().Add(w.delay)
	return known || yield(report, err)
}
