package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/cluster/internal/relay"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/state"
	"github.com/nearword/nearword/server/internal/view"
)

// A reader is the view.Reader of all shards of an index. It reads only copies that
// have applied as much as this node has, and its answers are whole or are errors.
type reader struct {
	node    *node
	index   *view.Index
	applied uint64
}

func (r reader) Search(ctx context.Context, q nearword.Query) (result *nearword.Result, err error) {
	coordinator, err := coordinatorOf(r.index)
	if err != nil {
		return nil, err
	}
	err = r.across(ctx, 0, r.node.store.Shards, func(sources []source) (err error) {
		shards := make([]query.Shard, len(sources))
		for i := range sources {
			if shards[i], err = sources[i].searcher(); err != nil {
				return err
			}
		}
		result, err = coordinator.Search(ctx, shards, q)
		return err
	})
	return result, err
}

func (r reader) Get(ctx context.Context, id string) (doc nearword.Document, err error) {
	err = r.across(ctx, state.ShardOf(id, r.node.store.Shards), 1, func(sources []source) (err error) {
		doc, err = sources[0].get(ctx, id)
		return err
	})
	return doc, err
}

func (r reader) List(ctx context.Context, offset, limit int) (docs []nearword.Document, total int, err error) {
	err = r.Read(ctx, func(c view.Commit) error {
		docs, total = nil, c.Len()
		for doc, err := range c.Scan(ctx, offset, limit) {
			if err != nil {
				return err
			}
			docs = append(docs, doc)
		}
		return nil
	})
	return docs, total, err
}

// Stats has only what the API shows.
func (r reader) Stats(ctx context.Context) (sum nearword.Stats, err error) {
	err = r.across(ctx, 0, r.node.store.Shards, func(sources []source) error {
		sum = nearword.Stats{Fields: map[string]int{}}
		for _, s := range sources {
			found, err := s.read(ctx, askStats, "", 0, 0)
			if err != nil {
				return err
			}
			sum.Documents += found.Stats.Documents
			sum.Bytes.Total += found.Stats.Bytes.Total
			for field, n := range found.Stats.Fields {
				sum.Fields[field] += n
			}
		}
		return nil
	})
	return sum, err
}

// across calls read with a copy of each of count shards, and again from the start,
// without that node, whenever a copy fails.
func (r reader) across(ctx context.Context, first, count int, read func([]source) error) error {
	want := tender{Applied: r.applied}
	var failure *copyError
	for {
		sources := make([]source, count)
		err := r.choose(ctx, sources, first, want)
		if err == nil {
			err = read(sources)
		} else if failure != nil {
			err = problem.Unavailable("shard_unavailable", "%v Before that, %v.", err, failure)
		}
		for _, s := range sources {
			s.close()
		}
		ahead, _ := errors.AsType[*aheadError](err)
		switch _, damaged := errors.AsType[*nearword.DamageError](err); {
		case err == nil:
			return nil
		case ctx.Err() != nil:
			return ctx.Err()
		case ahead != nil:
			return r.catchUp(ctx, ahead.Applied)
		case errors.Is(err, nearword.ErrClosed):
			return problem.Unavailable("shutting_down", "The server is shutting down.")
		case damaged:
			failure = &copyError{r.node.address, err}
		case !errors.As(err, &failure):
			return err
		}
		r.node.log.Warn("a copy of a shard failed; will try another", "error", failure.cause)
		want.Except = append(want.Except, failure.address)
	}
}

func (r reader) choose(ctx context.Context, sources []source, first int, want tender) error {
	n := r.node
	group, ctx := newWorkGroup(ctx)
	for i := range sources {
		s := &sources[i]
		s.about = question{Shard: first + i, Index: r.index.UID, Version: r.index.Version}
		if n.held(s.about.Shard) != nil && !slices.Contains(want.Except, n.address) {
			s.desk = &desk{node: n}
			continue
		}
		group.Go(func() (err error) {
			if s.address, err = n.findCopy(ctx, s.about.Shard, want); err != nil {
				return problem.Unavailable("shard_unavailable", "No copy of shard %d can be read: %v.", s.about.Shard, err)
			}
			s.far = relay.Dial(n.conn, s.address, n.options.ShardTimeout)
			return nil
		})
	}
	return group.Wait()
}

// catchUp waits until the node knows what a copy does. The error that it then
// returns has the API look the index up again.
func (r reader) catchUp(ctx context.Context, uid uint64) error {
	ctx, cancel := context.WithTimeout(ctx, r.node.options.ShardTimeout)
	defer cancel()
	if uid <= r.applied || r.node.await(ctx, uid) != nil {
		return problem.Unavailable("shard_unavailable", "The index has changed by task %d, which this node has yet to apply.", uid)
	}
	return fmt.Errorf("the index has changed: %w", nearword.ErrClosed)
}
