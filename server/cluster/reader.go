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

// A reader is the view.Reader of all shards of an index. It reads only replicas that
// have applied at least as many tasks as this node, so a client that has seen a task finish
// here also sees its effect. An answer covers every shard, or else is an error.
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
	err = r.withReplicas(ctx, 0, r.node.store.Shards, func(replicas []replica) (err error) {
		shards := make([]query.Shard, len(replicas))
		for i := range replicas {
			if shards[i], err = replicas[i].searcher(); err != nil {
				return err
			}
		}
		result, err = coordinator.Search(ctx, shards, q)
		return err
	})
	return result, err
}

func (r reader) Get(ctx context.Context, id string) (doc nearword.Document, err error) {
	err = r.withReplicas(ctx, state.ShardOf(id, r.node.store.Shards), 1, func(replicas []replica) (err error) {
		doc, err = replicas[0].get(ctx, id)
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

// Stats adds up only the figures that the API shows.
func (r reader) Stats(ctx context.Context) (sum nearword.Stats, err error) {
	err = r.withReplicas(ctx, 0, r.node.store.Shards, func(replicas []replica) error {
		sum = nearword.Stats{Fields: map[string]int{}}
		for _, chosen := range replicas {
			found, err := chosen.read(ctx, opStats, "", 0, 0)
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

// withReplicas calls read with one replica of each of count shards. If a replica fails,
// it starts again without that node. It never swaps a replica in the middle of a read,
// because the steps of a search must all see the same commit of a shard.
func (r reader) withReplicas(ctx context.Context, first, count int, read func([]replica) error) error {
	want := discoveryRequest{Applied: r.applied}
	var failure *replicaError
	for {
		replicas := make([]replica, count)
		err := r.choose(ctx, replicas, first, want)
		if err == nil {
			err = read(replicas)
		} else if failure != nil {
			err = problem.Unavailable("shard_unavailable", "%v Before that, %v.", err, failure)
		}
		for _, chosen := range replicas {
			chosen.close()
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
			failure = &replicaError{r.node.address, err}
		case !errors.As(err, &failure):
			return err
		}
		r.node.log.Warn("a replica of a shard failed; will try another", "error", failure.cause)
		want.Except = append(want.Except, failure.address)
	}
}

// choose fills in replicas. It prefers this node's own, and discovers the others.
func (r reader) choose(ctx context.Context, replicas []replica, first int, want discoveryRequest) error {
	n := r.node
	group, ctx := newWorkGroup(ctx)
	for i := range replicas {
		chosen := &replicas[i]
		chosen.target = shardRequest{Shard: first + i, Index: r.index.UID, Version: r.index.Version}
		if n.held(chosen.target.Shard) != nil && !slices.Contains(want.Except, n.address) {
			chosen.local = &rpcHandler{node: n}
			continue
		}
		group.Go(func() (err error) {
			if chosen.address, err = n.findReplica(ctx, chosen.target.Shard, want); err != nil {
				return problem.Unavailable("shard_unavailable", "No replica of shard %d can be read: %v.", chosen.target.Shard, err)
			}
			chosen.remote = relay.Dial(n.conn, chosen.address, n.options.ShardTimeout)
			return nil
		})
	}
	return group.Wait()
}

// catchUp waits until this node has applied the task that a replica has. It then returns
// an error that makes the API look up the index again.
func (r reader) catchUp(ctx context.Context, uid uint64) error {
	ctx, cancel := context.WithTimeout(ctx, r.node.options.ShardTimeout)
	defer cancel()
	if uid <= r.applied || r.node.await(ctx, uid) != nil {
		return problem.Unavailable("shard_unavailable", "The index has changed by task %d, which this node has yet to apply.", uid)
	}
	return fmt.Errorf("the index has changed: %w", nearword.ErrClosed)
}
