package cluster

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/nearword/nearword/server/cluster/internal/store"
	"github.com/nearword/nearword/server/internal/state"
	"github.com/nearword/nearword/server/internal/task"
)

// peers is the state.Peers of all of a node's shards.
type peers struct {
	node         *node
	shardResults *results[state.ShardResult]
	decisions    *results[task.Outcome]

	mu    sync.Mutex
	asked map[soundnessRequest]soundnessAnswer
}

func newPeers(n *node) *peers {
	return &peers{
		node: n, shardResults: newResults[state.ShardResult](n), decisions: newResults[task.Outcome](n),
		asked: map[soundnessRequest]soundnessAnswer{},
	}
}

func (p *peers) Agree(ctx context.Context, on task.Entry, own state.ShardResult, shards []int) ([]state.ShardResult, error) {
	await := func(shard int, own *state.ShardResult) (state.ShardResult, error) {
		key := store.KeyOf(on, shard)
		result, err := p.shardResults.await(ctx, key, own)
		if err != nil {
			return state.ShardResult{}, err
		}
		p.shardResults.remember(key, *result)
		return *result, nil
	}
	if slices.Contains(shards, own.Shard) { // first, or two shards might wait for each other
		if _, err := await(own.Shard, &own); err != nil {
			return nil, err
		}
	}
	all := make([]state.ShardResult, len(shards))
	for i, shard := range shards {
		var err error
		if all[i], err = await(shard, nil); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func (p *peers) Decide(ctx context.Context, on []task.Entry, proposals []task.Outcome) ([]task.Outcome, error) {
	found, err := p.fetchDecisions(ctx, on, func(ctx context.Context, i int, key store.ResultKey) (*task.Outcome, error) {
		own := proposals[i]
		own.StartedAt, own.FinishedAt = time.Time{}, time.Time{} // which are each node's own
		return p.decisions.await(ctx, key, &own)
	})
	if err != nil {
		return nil, err
	}
	decided := make([]task.Outcome, len(on))
	for i := range decided {
		decided[i] = *found[i]
	}
	return decided, nil
}

func (p *peers) Decisions(ctx context.Context, on []task.Entry) ([]*task.Outcome, error) {
	return p.fetchDecisions(ctx, on, func(ctx context.Context, _ int, key store.ResultKey) (*task.Outcome, error) {
		return p.decisions.try(ctx, key, nil)
	})
}

// fetchDecisions calls fetch, many times at once, for the decisions that are not yet known.
func (p *peers) fetchDecisions(ctx context.Context, on []task.Entry, fetch func(context.Context, int, store.ResultKey) (*task.Outcome, error)) ([]*task.Outcome, error) {
	decisions, fetched := make([]*task.Outcome, len(on)), make([]*task.Outcome, len(on))
	group, groupCtx := newWorkGroup(ctx)
	group.SetLimit(fetchAtOnce)
	for i, e := range on {
		key := store.KeyOf(e, store.WholeTask)
		if decisions[i] = p.decisions.recall(key); decisions[i] == nil {
			group.Go(func() (err error) {
				fetched[i], err = fetch(groupCtx, i, key)
				return err
			})
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if first := slices.IndexFunc(fetched, func(decision *task.Outcome) bool { return decision != nil }); first >= 0 {
		if err := p.checkNotTrimmed(ctx, on[first].UID); err != nil {
			return nil, err
		}
	}
	for i, decision := range fetched {
		if decision != nil {
			decisions[i] = decision
			p.decisions.remember(store.KeyOf(on[i], store.WholeTask), *decision)
		}
	}
	return decisions, nil
}

// checkNotTrimmed shows that a decision which was just read or written is the first.
// Trimming frees its key for a second one, but removes the task before it does so.
func (p *peers) checkNotTrimmed(ctx context.Context, uid uint64) error {
	span, err := p.node.store.Span(ctx)
	if err != nil || uid >= span.First {
		return err
	}
	return p.node.needSnapshot(gap{span.First - 1, fmt.Errorf("task %d has been trimmed, and perhaps its decision too", uid)})
}

// A soundnessRequest asks whether another node holds an undamaged part of an index.
// Only such nodes reply.
type soundnessRequest struct {
	Shard int    `json:"shard"`
	Index string `json:"index"` // "" for all
	From  string `json:"from"`
}

type soundnessAnswer struct {
	exists bool
	at     time.Time
}

// HasSoundReplica remembers its answer for a while, since a "no" is slow to come.
func (p *peers) HasSoundReplica(ctx context.Context, shard int, index string) bool {
	const patience, memory = 2 * time.Second, 5 * time.Second
	n, request := p.node, soundnessRequest{shard, index, p.node.address}
	p.mu.Lock()
	answer := p.asked[request]
	p.mu.Unlock()
	if time.Since(answer.at) < memory {
		return answer.exists
	}
	data, _ := json.Marshal(request) // cannot fail on this type
	asking, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	_, err := n.conn.RequestWithContext(asking, n.store.Subject("soundness"), data)
	if ctx.Err() != nil || !n.store.Connected() {
		return true // for all that is known
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.asked[request] = soundnessAnswer{err == nil, time.Now()}
	return err == nil
}

func (p *peers) answerSoundness(message *nats.Msg) {
	var request soundnessRequest
	if json.Unmarshal(message.Data, &request) != nil || request.From == p.node.address || p.node.feed.failure() != nil {
		return
	}
	s := p.node.held(request.Shard)
	if s == nil {
		return
	}
	current := s.machine.Current()
	if ix := current.Indexes[request.Index]; ix != nil && ix.Damage != "" || request.Index == "" && current.Damaged > 0 {
		return
	}
	_ = message.Respond(nil) // or else the asker takes it for a "no"
}

func (p *peers) Keep(ctx context.Context, shard int, applied uint64, write func(dir string) error) error {
	snapshots, err := p.node.store.Snapshots(ctx)
	if err != nil || store.Newest(snapshots[shard]).Applied >= applied {
		return err
	}
	return p.node.upload(ctx, shard, write)
}
