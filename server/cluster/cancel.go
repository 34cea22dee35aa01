package cluster

import (
	"context"
	"errors"
	"slices"

	"github.com/nearword/nearword/server/cluster/internal/store"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

// cancel proposes "canceled" as the decision on each target of a cancelation. The
// node that took the request does this before it answers, so it works however far
// behind in the stream the cancelation is, and whatever any node is stuck on.
func (n *node) cancel(ctx context.Context, cancelation task.Entry) error {
	records, err := n.AllTasks(ctx)
	if err != nil {
		return err
	}
	targets := slices.DeleteFunc(slices.Clone(records), func(r task.Record) bool {
		return r.Finished() || !r.NeedsDecision || !cancelation.Targets.Has(r.UID)
	})
	if len(targets) == 0 {
		return nil
	}
	propose := func(target task.Record) error {
		_, err := n.peers.decisions.try(ctx, store.KeyOf(target.Entry, store.WholeTask), &task.Outcome{CanceledBy: cancelation.UID})
		return err
	}
	group, _ := newWorkGroup(ctx) // one failure need not stop the others
	group.SetLimit(fetchAtOnce)
	for _, target := range targets[1:] {
		group.Go(func() error { return propose(target) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return propose(targets[0]) // last, since that frees the nodes to apply the others
}

// AllTasks implements api.RemoteLog. It adds the tasks that the feed has not read.
func (n *node) AllTasks(ctx context.Context) ([]task.Record, error) {
	unavailable := func(err error) error {
		return problem.Unavailable("cluster_unavailable", "The tasks cannot be read from JetStream: %v.", err)
	}
	span, err := n.store.Span(ctx)
	if err != nil {
		return nil, unavailable(err)
	}
	records, next := n.Tasks(), span.First
	if len(records) > 0 {
		next = max(next, records[len(records)-1].UID+1)
	}
	unread := make([]task.Record, max(span.Last+1, next)-next)
	group, ctx := newWorkGroup(ctx)
	group.SetLimit(fetchAtOnce)
	for i := range unread {
		group.Go(func() error {
			entry, err := n.store.Heading(ctx, next+uint64(i))
			if err == nil {
				unread[i].Entry = entry
			} else if !errors.Is(err, store.ErrLost) {
				return unavailable(err)
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.Concat(records, slices.DeleteFunc(unread, func(r task.Record) bool { return r.UID == 0 })), nil
}
