package segment

import (
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"testing"
	"time"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/document"
)

func liveHeap() int {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return int(sample[0].Value.Uint64())
}

// peakHeap returns how far above its start the live heap is seen to go during f.
func peakHeap(f func()) int {
	defer debug.SetGCPercent(debug.SetGCPercent(20))
	runtime.GC()
	base, peak, done := liveHeap(), 0, make(chan struct{})
	go func() {
		defer close(done)
		f()
	}()
	for {
		select {
		case <-done:
			return peak - base
		case <-time.After(time.Millisecond):
			peak = max(peak, liveHeap())
		}
	}
}

// The budget leaves as much again for the collector, so an estimate may be a
// little low. One that is far too high makes needlessly many segments.
func TestCostsAreHonest(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds several large segments")
	}
	r := rand.New(rand.NewPCG(1, 0))
	words := func(n, vocabulary int) string {
		var text strings.Builder
		for range n {
			fmt.Fprintf(&text, "%x ", r.IntN(1+r.IntN(vocabulary)))
		}
		return text.String()
	}
	for name, shape := range map[string]struct {
		docs   int
		object func() string
	}{
		"few words":  {2000, func() string { return fmt.Sprintf(`{"text":%q}`, words(600, 100)) }},
		"many words": {200, func() string { return fmt.Sprintf(`{"text":%q}`, words(300, 1<<30)) }},
		"records":    {30_000, func() string { return fmt.Sprintf(`{"a":%q,"b":%q,"c":null}`, words(3, 500), words(1, 9)) }},
	} {
		docs := make([]document.Document, shape.docs)
		for i := range docs {
			docs[i] = document.Document{ID: fmt.Sprint("document-", i), JSON: []byte(shape.object())}
		}
		var (
			estimate int
			err      error
		)
		used := peakHeap(func() {
			b := builderOf(t, docs, 2)
			b.Wait()
			estimate, err = b.Size(), b.Write(t.Context(), io.Discard)
		})
		compareCost(t, "building "+name, used, estimate, err)

		s := build(t, docs, 2)
		used = peakHeap(func() {
			merge := NewMerge("1")
			merge.Add(s, roaring.New())
			err = merge.Write(t.Context(), io.Discard, 2)
		})
		compareCost(t, "merging "+name, used, s.MergeCost(), err)
		runtime.KeepAlive(docs)
	}
}

func compareCost(t *testing.T, what string, used, estimate int, err error) {
	const overhead = 2 * workerCost
	t.Logf("%s takes %d KiB, for an estimate of %d", what, used>>10, estimate>>10)
	if err != nil || used > estimate*3/2+overhead || estimate > 3*used+overhead {
		t.Errorf("the estimate is far off, or it failed: %v", err)
	}
}
