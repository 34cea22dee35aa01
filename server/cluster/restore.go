package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/cluster/internal/store"
)

// A gap is a task that cannot be replayed, because it has been trimmed, or because its
// message, its body or a shard's result of it is lost. The only way past it is a snapshot
// that has the task. If there is none, a replica that has applied the task is asked for one.
type gap struct {
	uid   uint64
	cause error
}

// A stuckError says that no snapshot takes a shard past a gap.
type stuckError struct {
	gap
	shard    int
	rejected error // why the snapshots that might have were of no use
}

func (e *stuckError) Error() string {
	text := fmt.Sprintf("shard %d cannot go on: %v, and no usable snapshot has task %d", e.shard, e.cause, e.uid)
	if e.rejected != nil {
		text += fmt.Sprintf(" (%v)", e.rejected)
	}
	return text + "; start a node that has applied that task, which will store one, or restore all four streams from one backup"
}

// restorePast restores each shard that has yet to pass a gap.
func (n *node) restorePast(ctx context.Context, g gap) error {
	for _, s := range n.shards {
		if s.applied() >= g.uid {
			continue
		}
		err := n.restore(ctx, s, g)
		if s.applied() >= g.uid {
			continue
		}
		if _, stuck := errors.AsType[*stuckError](err); stuck {
			n.broadcast(controlMessage{Past: g.uid, Rejected: n.store.Rejected()})
			return err
		}
		return fmt.Errorf("restoring shard %d: %w", s.number, err)
	}
	return nil
}

// restore replaces a shard with the best of its snapshots that is whole and is past a gap.
func (n *node) restore(ctx context.Context, s *shard, g gap) error {
	snapshots, err := n.store.Snapshots(ctx)
	if err != nil {
		return err
	}
	stuck := &stuckError{gap: g, shard: s.number}
	for _, snapshot := range snapshots[s.number] {
		if snapshot.Match == store.Different || snapshot.Applied < g.uid {
			continue
		}
		err := n.inTransit(func(dir string) error {
			if err := n.store.GetSnapshot(ctx, snapshot, dir); err != nil {
				return err
			}
			return s.machine.Restore(ctx, dir)
		})
		if _, damaged := errors.AsType[*nearword.DamageError](err); damaged {
			n.store.Reject(snapshot.Name())
		} else if !errors.Is(err, store.ErrLost) {
			return err
		}
		n.log.Warn("skipping a snapshot", "shard", s.number, "error", err)
		stuck.rejected = err
	}
	return stuck
}

// resultDelay is how long a shard's result is awaited before it may be thought lost.
const resultDelay = time.Second

// checkResult returns an error if a shard's result of a task will never come, and makes
// the feed restore the shards past that gap. A replica records its result before it finishes
// the task. So if a replica has finished it and there is no result, the result is lost.
func (n *node) checkResult(ctx context.Context, uid uint64, shard int, waited time.Duration, recorded func() (bool, error)) error {
	trimmed := uid < n.feed.known().First
	if !trimmed && (waited < resultDelay || !n.hasPassed(ctx, shard, uid)) {
		return nil
	}
	if found, err := recorded(); found || err != nil && !trimmed {
		return nil
	}
	return n.needSnapshot(gap{uid, fmt.Errorf("the result of task %d in shard %d is missing from JetStream, or damaged", uid, shard)})
}

// errNeedsSnapshot makes a shard let go of its task, so that the feed can restore it.
// The node stays healthy unless that fails.
var errNeedsSnapshot = errors.New("the shard needs a snapshot")

func (n *node) needSnapshot(g gap) error {
	n.feed.report(g)
	return fmt.Errorf("%v, so %w", g.cause, errNeedsSnapshot)
}

// hasPassed reports whether a replica of a shard is known to have applied a task.
func (n *node) hasPassed(ctx context.Context, shard int, uid uint64) bool {
	ctx, cancel := context.WithTimeout(ctx, pollInterval)
	defer cancel()
	_, err := n.findReplica(ctx, shard, discoveryRequest{Applied: uid})
	return err == nil
}
