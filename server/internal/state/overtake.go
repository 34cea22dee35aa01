package state

import (
	"context"
	"maps"
	"slices"

	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/server/internal/task"
)

// On a single server, an urgent task need not wait behind one that is stuck. It is
// applied early, provided that the state ends up as if it had waited:
//
//   - A change to a key touches nothing that other kinds of task read.
//   - A cancelation finishes its targets as canceled, which is what it is for.
//   - The deletion of an index cancels the waiting tasks of that index, whose effects
//     it would have erased. It never passes a swap of that index, or a snapshot.
//   - A deletion of tasks goes early if all of its targets are in the history.
//
// All of these change only the catalog. One atomic save records the change and, in
// catalog.Early, the outcome of every task that it finished. When the log reaches
// such a task, before or after a restart, that outcome just moves to the history.

// An earlyOutcome is shared by some tasks that were finished before their turn.
type earlyOutcome struct {
	Tasks   task.UIDSet  `json:"tasks"`
	Outcome task.Outcome `json:"outcome"`
}

type earlyOutcomes []earlyOutcome

func (early earlyOutcomes) of(uid uint64) (task.Outcome, bool) {
	for i := range early {
		if early[i].Tasks.Has(uid) {
			return early[i].Outcome, true
		}
	}
	return task.Outcome{}, false
}

func (c *catalog) finishEarly(tasks task.UIDSet, outcome task.Outcome) {
	if len(tasks) > 0 {
		c.Early = append(slices.Clip(c.Early), earlyOutcome{tasks, outcome})
	}
}

// skipFinished passes the first of the waiting tasks that were finished early, and
// reports whether there were any. It needs no task's body.
func (c *catalog) skipFinished(waiting []task.Entry) (skipped bool) {
	for _, e := range after(waiting, c.Applied) {
		outcome, ok := c.Early.of(e.UID)
		if !ok {
			break
		}
		c.finish(e, outcome)
		skipped = true
	}
	if skipped {
		c.Early = slices.DeleteFunc(slices.Clone(c.Early), func(early earlyOutcome) bool { return early.Tasks.Last() <= c.Applied })
	}
	return skipped
}

// Overtake applies the urgent ones among the waiting tasks, which need no bodies.
// Changes to keys and cancelations always go first. Deletions do so only if the task
// at the head is stuck, since their counts depend on the tasks before them.
//
// In a cluster every machine must keep one order. There a cancelation takes effect
// through the decisions of its targets, and a deletion can only make room early.
func (m *Machine) Overtake(ctx context.Context, waiting []task.Entry, stuck bool) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.shard.Peers != nil {
		if stuck && m.diskFull {
			return m.makeRoom(ctx, waiting)
		}
		return nil
	}
	unseen := waiting
	if !stuck {
		unseen = after(waiting, m.seen)
	}
	for _, e := range unseen {
		if e.Kind.OnKeys() || e.Kind == task.CancelTasks || stuck && e.Kind.Urgent() {
			if err := m.overtake(ctx, e, waiting); err != nil {
				return err
			}
		}
		m.seen = e.UID
	}
	if !m.catalog.skipFinished(waiting) {
		return nil
	}
	m.publish()
	if len(m.catalog.Early) > 0 {
		return nil
	}
	return m.save(m.catalog) // so that the log can free the room of canceled tasks
}

func (m *Machine) overtake(ctx context.Context, e task.Entry, waiting []task.Entry) error {
	if _, finished := m.catalog.Early.of(e.UID); finished || e.UID <= m.catalog.Applied {
		return nil
	}
	var earlier []task.Entry // those that e would pass
	if !e.Kind.OnKeys() {
		for _, other := range after(waiting, m.catalog.Applied) {
			if _, finished := m.catalog.Early.of(other.UID); other.UID < e.UID && !finished {
				earlier = append(earlier, other)
			}
		}
	}
	if !m.mayPass(e, earlier) {
		return nil
	}
	start, next := now(), m.catalog
	var count int
	err := bug.Catch(func() (err error) {
		count, err = m.applyEarly(ctx, &next, e, earlier)
		return err
	})
	if bug.Stack(err) != "" {
		m.options.Logger.Error("a task cannot be applied", "uid", e.UID, "error", err, bug.Attr(err))
		err = explain(e, err)
	}
	outcome, err := outcomeOf(start, count, err)
	if err != nil {
		return err
	}
	if !outcome.Succeeded() {
		next = m.catalog
	}
	next.finishEarly(task.UIDSet{{e.UID, e.UID}}, outcome)
	next.skipFinished(waiting)
	return m.save(next)
}

func (m *Machine) mayPass(e task.Entry, earlier []task.Entry) bool {
	switch e.Kind {
	case task.DeleteTasks:
		return e.Targets.Last() <= m.catalog.Applied
	case task.DeleteIndex:
		swapsIt := func(swap task.Swap) bool { return slices.Contains(swap.Indexes, e.Index) }
		return !slices.ContainsFunc(earlier, func(other task.Entry) bool {
			return other.Kind == task.Snapshot || slices.ContainsFunc(other.Swaps, swapsIt)
		})
	}
	return true
}

func (m *Machine) applyEarly(ctx context.Context, next *catalog, e task.Entry, earlier []task.Entry) (count int, _ error) {
	switch e.Kind {
	case task.CancelTasks:
		return m.cancel(next, e, earlier, func(other task.Entry) bool { return e.Targets.Has(other.UID) }), nil
	case task.DeleteIndex:
		canceled := m.cancel(next, e, earlier, func(other task.Entry) bool { return other.Index == e.Index })
		if _, exists := next.Folders[e.Index]; !exists && canceled > 0 {
			return 0, nil // it would have been created first
		}
	}
	return m.changeCatalog(ctx, next, e)
}

// cancel finishes the chosen tasks as canceled, and counts them. It is too late for
// a task that an index has committed, as before a crash: that keeps its outcome.
func (m *Machine) cancel(next *catalog, by task.Entry, waiting []task.Entry, chosen func(task.Entry) bool) (count int) {
	committed := map[uint64]task.Outcome{}
	for _, folder := range m.catalog.Folders {
		maps.Copy(committed, m.indexes[folder].metadata.Outcomes)
	}
	var canceled task.UIDSet
	for _, e := range waiting {
		if !chosen(e) {
			continue
		}
		if outcome, ok := committed[e.UID]; ok {
			next.finishEarly(task.UIDSet{{e.UID, e.UID}}, outcome)
			continue
		}
		m.dropLeftovers(next, e)
		canceled.Add(e.UID)
		count++
	}
	next.finishEarly(canceled, stamped(task.Outcome{CanceledBy: by.UID}, now()))
	return count
}
