package state

import (
	"context"
	"fmt"
	"maps"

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

// canJoin reports whether a task can share the commit of a group that starts with first.
func canJoin(first, e task.Entry) bool {
	// These look at the last commit, which must therefore have all that came before.
	readsCommit := e.Kind == task.UpdateIndex || e.SkipCreation
	return edits(e) && !readsCommit && e.Index == first.Index && e.NeedsDecision == first.NeedsDecision
}

// edit applies a group's first entries, at least one, in one commit, and returns
// their outcomes. The catalog on the disk has the outcomes up to saved.
func (ix *index) edit(ctx context.Context, group []task.Entry, saved uint64) (outcomes []task.Outcome, err error) {
	start := now()
	batch, err := ix.Begin(ctx)
	if err != nil {
		return nil, err
	}
	defer batch.Rollback()
	if err := ix.readCheckpoint(); err != nil {
		return nil, err
	}
	if group[0].UID <= ix.lastTask {
		return ix.recall(group)
	}
	ed := editor{ctx: ctx, committed: ix.Index, batch: batch, metadata: ix.metadata}
	ed.metadata.Fields = maps.Clone(ed.metadata.Fields)
	confirmed := 0
	for i, e := range group {
		hadPrimaryKey := ed.metadata.PrimaryKey != ""
		ed.tracker = ix.shard.track(e)
		documents, err := ed.apply(e)
		if err != nil && i > 0 {
			// A batch cannot be undone in part, so the tasks before this one start again.
			batch.Rollback()
			return ix.edit(ctx, group[:i], saved)
		}
		outcome, err := outcomeOf(start, documents, err)
		if err != nil {
			return nil, err
		}
		if outcomes = append(outcomes, outcome); !outcome.Succeeded() {
			return ix.reject(ctx, e, outcome)
		}

		// The next task's outcome may depend on this one, which must therefore be
		// decided first. Plain additions to an index with a primary key succeed
		// whichever of them are canceled, so a run of them is decided at once.
		isLast := i == len(group)-1
		if !ix.shard.decides(e) || !isLast && hadPrimaryKey && isPlainAddition(e) && isPlainAddition(group[i+1]) {
			continue
		}
		if isLast { // while the tasks can still be canceled, should the disk be full
			if err := batch.Flush(); err != nil {
				return nil, err
			}
		}
		if err := ix.shard.confirm(ctx, group[confirmed:i+1], outcomes[confirmed:]); err != nil {
			return nil, err
		}
		confirmed = i + 1
	}
	if err := ix.commit(ed, group, outcomes, saved); err != nil {
		return nil, err
	}
	for i := range outcomes {
		outcomes[i].FinishedAt = now()
	}
	return outcomes, nil
}

// reject finishes a task that failed. It needs no commit: the next commit stores the
// outcome, and until then a replay would fail in the same way.
func (ix *index) reject(ctx context.Context, e task.Entry, failure task.Outcome) ([]task.Outcome, error) {
	outcomes := []task.Outcome{failure}
	if err := ix.shard.confirm(ctx, []task.Entry{e}, outcomes); err != nil {
		return nil, err
	}
	ix.metadata.Outcomes[e.UID] = failure
	return outcomes, nil
}

func (ix *index) commit(ed editor, group []task.Entry, outcomes []task.Outcome, saved uint64) error {
	metadata, last := ed.metadata, group[len(group)-1]
	metadata.UpdatedAt, metadata.Outcomes = last.EnqueuedAt, maps.Clone(metadata.Outcomes)
	maps.DeleteFunc(metadata.Outcomes, func(uid uint64, _ task.Outcome) bool { return uid <= saved })
	for i, e := range group {
		metadata.Outcomes[e.UID] = outcomes[i]
	}
	data, err := metadata.encode()
	if err != nil {
		return err
	}
	if err := ed.batch.SetCheckpoint(last.UID, data); err != nil {
		return err
	}
	if _, err := ed.batch.Commit(); err != nil {
		// The commit may have been kept, and then its tasks must not be canceled.
		if ix.Refresh() == nil {
			_ = ix.readCheckpoint() // or else the next attempt reads it
		}
		return err
	}
	ix.lastTask, ix.metadata = last.UID, metadata
	return nil
}

// recall returns the outcomes of the entries that the index already holds.
func (ix *index) recall(group []task.Entry) (outcomes []task.Outcome, err error) {
	for _, e := range group {
		if e.UID > ix.lastTask {
			break
		}
		outcome, ok := ix.metadata.Outcomes[e.UID]
		if !ok {
			return nil, fmt.Errorf("%w: they are at task %d, and know nothing of task %d", errWrongFiles, ix.lastTask, e.UID)
		}
		outcomes = append(outcomes, outcome)
	}
	return outcomes, nil
}
