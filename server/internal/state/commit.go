package state

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"

	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

// edits reports whether a task changes what is inside one index.
func edits(e task.Entry) bool {
	switch e.Kind {
	case task.UpdateSettings, task.AddDocuments, task.MergeDocuments, task.DeleteByID, task.DeleteByFilter, task.DeleteAll:
		return true
	}
	return e.Kind == task.UpdateIndex && len(e.Swaps) == 0
}

// groupOf returns the first entry and those after it that can share its commit.
func groupOf(entries []task.Entry) []task.Entry {
	// These look at the last commit, which must therefore be all that came before.
	alone := func(e task.Entry) bool { return e.Kind == task.UpdateIndex || e.SkipCreation }
	n := 1
	for n < len(entries) && entries[n].Index == entries[0].Index && edits(entries[n]) && !alone(entries[n]) {
		n++
	}
	return entries[:n]
}

// edit applies a group's first entries, at least one, in one commit, and returns
// their outcomes. The catalog on the disk has those up to saved.
func (ix *index) edit(ctx context.Context, group []task.Entry, saved uint64) (outcomes []task.Outcome, err error) {
	start := now()
	batch, err := ix.Begin(ctx)
	if err != nil {
		return nil, err
	}
	defer batch.Rollback()
	if err := ix.readMark(); err != nil {
		return nil, err
	}
	if group[0].UID <= ix.mark {
		return ix.recall(group)
	}
	ed := editor{ctx: ctx, committed: ix.Index, batch: batch, note: ix.note}
	ed.note.Fields = maps.Clone(ed.note.Fields)
	for i, e := range group {
		ed.tally = ix.share.tally(e)
		documents, err := ed.apply(e)
		switch fault := problem.As(err); {
		case err == nil:
			outcomes = append(outcomes, finished(start, documents, nil))
		case i > 0: // a batch cannot be undone in part, so those before it are applied again
			batch.Rollback()
			return ix.edit(ctx, group[:i], saved)
		case fault != nil:
			ix.note.Outcomes[e.UID] = finished(start, 0, fault)
			return []task.Outcome{ix.note.Outcomes[e.UID]}, nil
		default:
			return nil, err
		}
	}
	if err := ix.commit(ed, group, outcomes, saved); err != nil {
		return nil, err
	}
	for i := range outcomes {
		outcomes[i].FinishedAt = now()
	}
	return outcomes, nil
}

func (ix *index) commit(ed editor, group []task.Entry, outcomes []task.Outcome, saved uint64) error {
	n, last := ed.note, group[len(group)-1]
	n.UpdatedAt, n.Outcomes = last.EnqueuedAt, maps.Clone(n.Outcomes)
	maps.DeleteFunc(n.Outcomes, func(uid uint64, _ task.Outcome) bool { return uid <= saved })
	for i, e := range group {
		n.Outcomes[e.UID] = outcomes[i]
	}
	data, err := json.Marshal(n)
	if err == nil {
		err = ed.batch.SetCheckpoint(last.UID, data)
	}
	if err == nil {
		_, err = ed.batch.Commit()
	}
	if err == nil {
		ix.mark, ix.note = last.UID, n
	}
	return err
}

// recall returns the outcomes of the entries that the index already holds.
func (ix *index) recall(group []task.Entry) (outcomes []task.Outcome, err error) {
	for _, e := range group {
		if e.UID > ix.mark {
			break
		}
		outcome, ok := ix.note.Outcomes[e.UID]
		if !ok {
			return nil, fmt.Errorf("index %s is at task %d and knows nothing of task %d: its files and the log are not from one moment", e.Index, ix.mark, e.UID)
		}
		outcomes = append(outcomes, outcome)
	}
	return outcomes, nil
}
