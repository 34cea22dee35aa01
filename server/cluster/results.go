package cluster

import (
	"context"
	"maps"
	"sync"
	"time"

	"github.com/nearword/nearword/server/cluster/internal/store"
	"github.com/nearword/nearword/server/internal/task"
)

// results reads and offers one kind of result. A result never changes, so what one
// of the node's shards has fetched is remembered for the others.
type results[R store.Result] struct {
	node *node

	mu    sync.Mutex
	known map[store.ResultKey]R
	limit int // of known, before it is swept
}

func newResults[R store.Result](n *node) *results[R] {
	return &results[R]{node: n, known: map[store.ResultKey]R{}}
}

// try offers own, if it is set, and returns the result that stands. That is nil if
// there is none yet and nothing was offered.
func (r *results[R]) try(ctx context.Context, key store.ResultKey, own *R) (*R, error) {
	var offerErr error
	if own != nil {
		if offerErr = store.Offer(ctx, r.node.store, key, *own); offerErr == nil {
			return own, nil
		}
	}
	result, err := store.Lookup[R](ctx, r.node.store, key)
	if result == nil && err == nil {
		err = offerErr
	}
	return result, err
}

// await tries until there is a result, or until it is clear that one has been lost.
func (r *results[R]) await(ctx context.Context, key store.ResultKey, own *R) (*R, error) {
	n, start, shard := r.node, time.Now(), max(key.Shard, 0) // any shard has passed a task that it decided
	slow := time.AfterFunc(n.options.ShardTimeout, func() {
		if own == nil {
			n.log.Warn("a task is waiting for a replica of a shard to apply it", "uid", key.UID, "shard", shard)
		} else {
			n.log.Warn("a task is waiting for JetStream to store its result", "uid", key.UID)
		}
	})
	defer slow.Stop()
	for pause := (store.Backoff{Longest: 100 * time.Millisecond}); ; {
		if result := r.recall(key); result != nil {
			return result, nil
		}
		if result, err := r.try(ctx, key, own); err == nil && result != nil {
			return result, nil
		}
		err := n.checkResult(ctx, key.UID, shard, time.Since(start), func() (bool, error) { return r.isAccountedFor(ctx, key) })
		if err != nil {
			return nil, err
		}
		if err := pause.Wait(ctx); err != nil {
			return nil, err
		}
	}
}

// isAccountedFor reports whether a result exists, or else is not needed because its
// task was decided to have no effect. In that case the runner soon ends the wait.
func (r *results[R]) isAccountedFor(ctx context.Context, key store.ResultKey) (bool, error) {
	if result, err := store.Lookup[R](ctx, r.node.store, key); result != nil || err != nil {
		return result != nil, err
	}
	key.Shard = store.WholeTask
	decision, err := store.Lookup[task.Outcome](ctx, r.node.store, key)
	return decision != nil && !decision.Succeeded(), err
}

func (r *results[R]) recall(key store.ResultKey) *R {
	r.mu.Lock()
	defer r.mu.Unlock()
	if result, ok := r.known[key]; ok {
		return &result
	}
	return nil
}

func (r *results[R]) remember(key store.ResultKey, result R) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.known) >= r.limit {
		applied := r.node.slowest().applied()
		maps.DeleteFunc(r.known, func(key store.ResultKey, _ R) bool { return key.UID <= applied })
		r.limit = 2*len(r.known) + 64
	}
	r.known[key] = result
}
