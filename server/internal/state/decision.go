package state

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/nearword/nearword/server/internal/task"
)

// In a cluster, the log alone does not determine what comes of a task. The task may be
// canceled while one machine has finished it and another has yet to begin. It may
// kill one machine and not another, or meet a damaged replica.
//
// So each task has one decision, which is kept with the cluster: the first outcome
// that anybody proposes for it. A machine proposes its outcome when the work is done
// and only the commit is left. A cancelation proposes "canceled", and a machine that
// cannot apply the task proposes a failure. No machine commits a task before it
// knows the decision, and all record the decision in place of their own outcome.
// They therefore agree, whoever came first.

// errOverruled ends an attempt in which a task was decided to have no effect. The
// next attempt finds that decision, and skips the task.
var errOverruled = errors.New("the task was overruled")

// decides reports whether a task has a decision. On a single server none has, and
// in a cluster those that an earlier release logged have none.
func (s ShardAssignment) decides(e task.Entry) bool { return s.Peers != nil && e.NeedsDecision }

// confirm proposes this machine's outcomes, and returns nil if they may be committed.
// None of the outcomes may depend on whether another of these tasks is canceled.
func (s ShardAssignment) confirm(ctx context.Context, entries []task.Entry, own []task.Outcome) error {
	if !s.decides(entries[0]) {
		return nil
	}
	decided, err := s.Peers.Decide(ctx, entries, own)
	if err != nil {
		return err
	}
	for i, decision := range decided {
		switch {
		case !decision.Succeeded():
			return errOverruled
		case entries[i].Kind == task.DeleteIndex && own[i].Succeeded():
			own[i].Count = decision.Count // a damaged replica cannot count them
		case !own[i].Succeeded():
			return fmt.Errorf("%w: task %d succeeded there, and here it gives: %v", errDiverged, entries[i].UID, own[i].Error)
		case own[i].Count != decision.Count:
			return fmt.Errorf("%w: task %d has a count of %d there, and of %d here", errDiverged, entries[i].UID, decision.Count, own[i].Count)
		}
	}
	return nil
}

// decisions returns the decision of each task of a group, or nil where there is none.
func (s ShardAssignment) decisions(ctx context.Context, group []task.Entry) ([]*task.Outcome, error) {
	if !s.decides(group[0]) {
		return make([]*task.Outcome, len(group)), nil
	}
	return s.Peers.Decisions(ctx, group)
}

func overrules(decision *task.Outcome) bool { return decision != nil && !decision.Succeeded() }

// Overruled reports whether work on a group of tasks is in vain, because one of them
// has been canceled, or has failed elsewhere in the cluster. arrivals are the tasks that
// Overtake has not seen. Overruled can be called while Apply runs.
func (m *Machine) Overruled(ctx context.Context, group, arrivals []task.Entry) bool {
	if m.shard.Peers != nil {
		decisions, err := m.shard.decisions(ctx, group)
		return err == nil && slices.ContainsFunc(decisions, overrules)
	}
	for _, e := range arrivals {
		if e.Kind == task.CancelTasks && slices.ContainsFunc(group, func(g task.Entry) bool { return e.Targets.Has(g.UID) }) {
			return true
		}
	}
	return false
}
