package cluster

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/nearword/nearword/server/internal/api"
	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
	"github.com/nearword/nearword/server/internal/view"
)

// slowest returns the shard that has applied the fewest tasks. Its state is the
// node's, so a task that the node calls finished is finished in all of its shards.
func (n *node) slowest() *shard {
	return slices.MinFunc(n.shards, func(a, b *shard) int { return cmp.Compare(a.applied(), b.applied()) })
}

func (s *shard) applied() uint64 { return s.machine.Current().Applied }

// await returns once every shard here has applied a task.
func (n *node) await(ctx context.Context, uid uint64) error {
	for _, s := range n.shards {
		if err := s.machine.Await(ctx, uid); err != nil {
			return err
		}
	}
	return nil
}

// held returns nil for a shard that is elsewhere.
func (n *node) held(number int) *shard {
	if at := slices.IndexFunc(n.shards, func(s *shard) bool { return s.number == number }); at >= 0 {
		return n.shards[at]
	}
	return nil
}

func (n *node) Index(uid string) *view.Index {
	current := n.slowest().machine.Current()
	if ix := current.Indexes[uid]; ix != nil {
		return n.whole(ix, current.Applied)
	}
	return nil
}

func (n *node) Indexes() (all []*view.Index) {
	current := n.slowest().machine.Current()
	for _, ix := range current.Sorted() {
		all = append(all, n.whole(ix, current.Applied))
	}
	return all
}

// whole turns one shard's view of an index into that of all shards.
func (n *node) whole(part *view.Index, applied uint64) *view.Index {
	if n.store.Shards == 1 {
		return part
	}
	damage := ""
	for _, s := range n.shards {
		current := s.machine.Current()
		other := current.Indexes[part.UID]
		if other == nil {
			continue
		}
		damage = cmp.Or(damage, other.Damage)
		if part.Reader == nil { // so its settings are not known either
			part, applied = other, current.Applied
		}
	}
	ix := *part
	if ix.Damage = cmp.Or(ix.Damage, damage); part.Reader != nil {
		ix.Reader = reader{n, part, applied}
	}
	return &ix
}

func (n *node) Keys() []keys.Key { return n.slowest().runner.Keys() }

func (n *node) Submit(ctx context.Context, t task.Task) (task.Entry, error) {
	if errors.Is(n.feed.failure(), errDiverged) { // the uid would be that of another task here
		return task.Entry{}, problem.Unavailable("cluster_unavailable", "This node no longer follows the cluster; its log says why. Nothing was saved.")
	}
	t.NeedsDecision = true
	entry, err := n.append(ctx, t)
	if err != nil {
		return entry, err
	}
	n.feed.notice(entry.UID)
	if t.Kind != task.CancelTasks {
		return entry, nil
	}
	if err := n.cancel(ctx, entry); err != nil {
		return entry, problem.Unavailable("cluster_unavailable", "Task %d may not have canceled all that it should; send the request again. The cause: %v", entry.UID, err)
	}
	return entry, nil
}

func (n *node) Wait(ctx context.Context, uid uint64) (task.Record, error) {
	if err := n.await(ctx, uid); err != nil {
		return task.Record{}, err
	}
	return n.slowest().runner.Wait(ctx, uid)
}

func (n *node) Tasks() []task.Record { return n.slowest().runner.Tasks() }

// Task also asks the stream, since another node may have just given out the uid.
func (n *node) Task(uid uint64) (task.Record, bool) {
	s := n.slowest()
	if applied := s.applied(); uid > applied {
		if record, ok := s.runner.Task(uid); ok && (!record.Finished() || n.slowest().applied() >= uid) {
			return record, true
		}
		ctx, cancel := context.WithTimeout(context.Background(), n.options.Server.Timeout)
		defer cancel()
		if entry, err := n.store.Heading(ctx, uid); err == nil {
			return task.Record{Entry: entry}, true
		}
	}
	return n.slowest().runner.Task(uid)
}

// Status takes damage for a fault, so that a load balancer prefers a sound node.
func (n *node) Status() api.Status {
	status := n.feed.status(n.slowest().applied())
	status.Fault = errors.Join(status.Fault, n.admission.fault(), n.jobFault())
	for _, s := range n.shards {
		shard := s.runner.Status()
		if errors.Is(shard.Fault, errNeedsSnapshot) {
			shard.Fault = nil
		}
		status.Fault, status.Damaged = errors.Join(status.Fault, shard.Fault), max(status.Damaged, shard.Damaged)
	}
	if status.Damaged > 0 {
		status.Fault = errors.Join(status.Fault, errors.New("an index is damaged"))
	}
	return status
}
