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
// node's, so a task that the node calls finished is so in all of its shards.
func (m *member) slowest() *shard {
	return slices.MinFunc(m.shards, func(a, b *shard) int { return cmp.Compare(a.applied(), b.applied()) })
}

func (s *shard) applied() uint64 { return s.machine.Current().Applied }

// await returns once the shard has applied a task.
func (s *shard) await(ctx context.Context, uid uint64) error {
	for current := s.machine.Current(); current.Applied < uid; current = s.machine.Current() {
		select {
		case <-current.Replaced:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}

func (m *member) await(ctx context.Context, uid uint64) error {
	for _, s := range m.shards {
		if err := s.await(ctx, uid); err != nil {
			return err
		}
	}
	return nil
}

// held returns nil for a shard that is elsewhere.
func (m *member) held(number int) *shard {
	if at := slices.IndexFunc(m.shards, func(s *shard) bool { return s.number == number }); at >= 0 {
		return m.shards[at]
	}
	return nil
}

func (m *member) Index(uid string) *view.Index {
	current := m.slowest().machine.Current()
	if ix := current.Indexes[uid]; ix != nil {
		return m.whole(ix, current.Applied)
	}
	return nil
}

func (m *member) Indexes() (all []*view.Index) {
	current := m.slowest().machine.Current()
	for _, ix := range current.Indexes {
		all = append(all, m.whole(ix, current.Applied))
	}
	slices.SortFunc(all, func(a, b *view.Index) int { return cmp.Compare(a.UID, b.UID) })
	return all
}

// whole turns one shard's view of an index into that of all shards.
func (m *member) whole(part *view.Index, applied uint64) *view.Index {
	if m.store.Shards == 1 {
		return part
	}
	ix := *part
	ix.Reader = reader{m, part, applied}
	return &ix
}

func (m *member) Keys() []keys.Key { return m.slowest().runner.Keys() }

func (m *member) Submit(ctx context.Context, t task.Task) (task.Entry, error) {
	if errors.Is(m.feed.failure(), errDiverged) { // the uid would be that of another task here
		return task.Entry{}, problem.Unavailable("cluster_unavailable", "This node no longer follows the cluster; its log says why. Nothing was saved.")
	}
	entry, err := m.store.Append(ctx, t)
	if err == nil {
		m.feed.notice(entry.UID)
	}
	return entry, err
}

func (m *member) Wait(ctx context.Context, uid uint64) (task.Record, error) {
	if err := m.await(ctx, uid); err != nil {
		return task.Record{}, err
	}
	return m.slowest().runner.Wait(ctx, uid)
}

func (m *member) Tasks() []task.Record { return m.slowest().runner.Tasks() }

// Task also asks the stream, since another node may have just given out the uid.
func (m *member) Task(uid uint64) (task.Record, bool) {
	s := m.slowest()
	if applied := s.applied(); uid > applied {
		if record, ok := s.runner.Task(uid); ok && (!record.Finished() || m.slowest().applied() >= uid) {
			return record, true
		}
		ctx, cancel := context.WithTimeout(context.Background(), m.options.Server.Timeout)
		defer cancel()
		if entry, err := m.store.Heading(ctx, uid); err == nil {
			return task.Record{Entry: entry}, true
		}
	}
	return m.slowest().runner.Task(uid)
}

func (m *member) Status() api.Status {
	status := m.feed.status(m.slowest().applied())
	for _, s := range m.shards {
		status.Fault = errors.Join(status.Fault, s.runner.Status().Fault)
	}
	return status
}
