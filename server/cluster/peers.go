package cluster

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/nearword/nearword/server/cluster/internal/store"
	"github.com/nearword/nearword/server/internal/state"
	"github.com/nearword/nearword/server/internal/task"
)

// peers is the state.Peers of all of a node's shards. It remembers the verdicts
// that one has given or fetched, for the others.
type peers struct {
	node *node

	mu    sync.Mutex
	known map[store.Ballot]state.Verdict
	limit int // of known, before it is swept
}

func newPeers(n *node) *peers { return &peers{node: n, known: map[store.Ballot]state.Verdict{}} }

func (p *peers) Agree(ctx context.Context, on task.Entry, own state.Verdict, shards []int) ([]state.Verdict, error) {
	of := func(shard int) store.Ballot {
		return store.Ballot{UID: on.UID, Nanos: on.EnqueuedAt.UnixNano(), Shard: shard}
	}
	if slices.Contains(shards, own.Shard) { // first, or two shards might wait for each other
		if _, err := p.await(ctx, of(own.Shard), &own); err != nil {
			return nil, err
		}
	}
	verdicts := make([]state.Verdict, len(shards))
	for i, shard := range shards {
		var err error
		if verdicts[i], err = p.await(ctx, of(shard), nil); err != nil {
			return nil, err
		}
	}
	return verdicts, nil
}

// await asks for a verdict until there is one, and meanwhile offers own if it is set.
func (p *peers) await(ctx context.Context, b store.Ballot, own *state.Verdict) (state.Verdict, error) {
	n, start := p.node, time.Now()
	slow := time.AfterFunc(n.options.ShardTimeout, func() {
		n.log.Warn("a task is waiting for a copy of a shard to apply it", "uid", b.UID, "shard", b.Shard)
	})
	defer slow.Stop()
	for pause := (store.Backoff{Longest: 100 * time.Millisecond}); ; {
		if verdict, ok := p.recall(b); ok {
			return verdict, nil
		}
		if own != nil && n.store.Offer(ctx, b, *own) == nil {
			return p.remember(b, *own), nil
		}
		if verdict, err := n.store.Verdict(ctx, b); err == nil && verdict != nil {
			return p.remember(b, *verdict), nil
		}
		err := n.checkResult(ctx, b.UID, b.Shard, time.Since(start), func() (bool, error) {
			verdict, err := n.store.Verdict(ctx, b)
			return verdict != nil, err
		})
		if err != nil {
			return state.Verdict{}, err
		}
		if err := pause.Wait(ctx); err != nil {
			return state.Verdict{}, err
		}
	}
}

func (p *peers) recall(b store.Ballot) (state.Verdict, bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	verdict, ok := p.known[b]
	return verdict, ok
}

func (p *peers) remember(b store.Ballot, verdict state.Verdict) state.Verdict {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.known) >= p.limit {
		applied := p.node.slowest().applied()
		maps.DeleteFunc(p.known, func(b store.Ballot, _ state.Verdict) bool { return b.UID <= applied })
		p.limit = 2*len(p.known) + 64
	}
	p.known[b] = verdict
	return verdict
}

func (p *peers) Keep(ctx context.Context, shard int, applied uint64, write func(dir string) error) error {
	snapshots, err := p.node.store.Snapshots(ctx)
	if err != nil || store.Newest(snapshots[shard]).Applied >= applied {
		return err
	}
	return p.node.upload(ctx, shard, write)
}
