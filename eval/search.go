package eval

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// A SearchFunc is a system under test. It returns up to depth hits for text,
// best first, and is called from several goroutines at once.
type SearchFunc func(ctx context.Context, text string, depth int) ([]Hit, error)

// DefaultDepth is the number of hits for each topic that TREC asks for.
const DefaultDepth = 1000

// RunOptions say how a run is made. The zero value works.
type RunOptions struct {
	Name    string
	Depth   int // hits for each topic; DefaultDepth if 0
	Threads int // searches at a time; one for each processor if 0

	// Progress, if set, is told after each search how many are done of how
	// many. Calls do not overlap.
	Progress func(done, total int64)
}

// Search makes a run, with the topics in the order given. A topic without text
// has no hits. The first search that fails ends the run.
func Search(ctx context.Context, search SearchFunc, topics []Topic, opts RunOptions) (*Run, error) {
	if opts.Depth < 0 || opts.Threads < 0 {
		return nil, fmt.Errorf("a run cannot have a depth of %d with %d threads", opts.Depth, opts.Threads)
	}
	working, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)

	rankings := make([]*ranking, len(topics))
	searches := &tally{total: int64(len(topics)), report: opts.Progress}
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(cmp.Or(opts.Threads, runtime.GOMAXPROCS(0)), len(topics)) {
		workers.Go(func() {
			for working.Err() == nil {
				i := int(taken.Add(1)) - 1
				if i >= len(topics) {
					return
				}
				var err error
				if rankings[i], err = rank(working, search, topics[i].Text, cmp.Or(opts.Depth, DefaultDepth)); err != nil {
					cancel(fmt.Errorf("topic %s: %w", topics[i].ID, err))
				}
				searches.add()
			}
		})
	}
	workers.Wait()
	if err := cmp.Or(ctx.Err(), context.Cause(working)); err != nil {
		return nil, err
	}
	run := &Run{Name: opts.Name}
	for i, topic := range topics {
		if err := run.put(escapeTopicID(topic.ID), rankings[i]); err != nil {
			return nil, err
		}
	}
	return run, nil
}

// A tally counts the searches that are done, on any goroutine.
type tally struct {
	mu          sync.Mutex
	done, total int64
	report      func(done, total int64) // may be nil
}

func (t *tally) add() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.done++; t.report != nil {
		t.report(t.done, t.total)
	}
}

func rank(ctx context.Context, search SearchFunc, text string, depth int) (*ranking, error) {
	if text == "" {
		return nil, nil // to many engines, no query means every document
	}
	hits, err := search(ctx, text, depth)
	if err != nil {
		return nil, err
	}
	return newRanking(hits[:min(depth, len(hits))])
}
