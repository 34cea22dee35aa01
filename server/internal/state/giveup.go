package state

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"time"

	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

var errFatal = fmt.Errorf("the server stopped unexpectedly each of the %d times that it began this task, which may need more memory than there is", maxDeaths)

// isPermanent reports whether a task would meet the same error however often it
// was tried. Such a task is given up, so that it holds up no other.
func isPermanent(e task.Entry, err error) bool {
	if errors.Is(err, errFatal) || bug.Stack(err) != "" {
		return true
	}
	return (writesIndex(e) || e.Kind == task.Snapshot) && isDamage(err)
}

// giveUp finishes a task that this machine cannot apply. On a single server the task
// fails. In a cluster it may succeed elsewhere, and then the index here is stale.
func (m *Machine) giveUp(ctx context.Context, e task.Entry, cause error) (err error) {
	folder, exists := m.catalog.Folders[e.Index]
	if exists && isDamage(cause) {
		m.markDamaged(folder, cause, false)
		m.publish()
		if errors.Is(cause, errWrongFiles) {
			m.stopReading(folder)
		}
	} else {
		m.options.Logger.Error("a task cannot be applied", "uid", e.UID, "index", e.Index, "error", cause, bug.Attr(cause))
	}
	outcome := task.Outcome{Error: explain(e, cause)}
	if m.shard.Peers != nil {
		if !m.shard.decides(e) {
			return cause // the other machines would never learn of a failure
		}
		if outcome, err = m.awaitDecision(ctx, e, outcome, cause); err != nil {
			return err
		}
	}
	if outcome.Succeeded() && e.Kind != task.Snapshot {
		if !writesIndex(e) {
			return cause // its effect cannot be left out, so this machine stops here
		}
		m.leaveOut(e, cause)
	}
	next := m.catalog
	m.dropLeftovers(&next, e)
	next.finish(e, stamped(outcome, now()))
	return m.save(next)
}

// leaveOut marks an index as stale, since it lacks a task that succeeded elsewhere.
func (m *Machine) leaveOut(e task.Entry, cause error) {
	folder, exists := m.catalog.Folders[e.Index]
	if !exists {
		folder, m.catalog.Folders = folderOf(e), maps.Clone(m.catalog.Folders)
		m.catalog.Folders[e.Index] = folder
		m.closeIndex(folder)
		m.indexes[folder] = unreadableIndex()
	}
	m.markDamaged(folder, cause, true)
	m.stopReading(folder)
}

func writesIndex(e task.Entry) bool { return edits(e) || e.Kind == task.CreateIndex }

// awaitDecision proposes a failure. Damage is local, so in that case it first leaves
// the decision to any sound replica of the shard, for as long as there is one.
func (m *Machine) awaitDecision(ctx context.Context, e task.Entry, failure task.Outcome, cause error) (task.Outcome, error) {
	const pause = 50 * time.Millisecond
	peers, entries := m.shard.Peers, []task.Entry{e}
	for isDamage(cause) {
		decisions, err := peers.Decisions(ctx, entries)
		if err != nil {
			return task.Outcome{}, err
		}
		if decisions[0] != nil || !peers.HasSoundReplica(ctx, m.shard.Shard, e.Index) {
			break
		}
		time.Sleep(pause)
	}
	decided, err := peers.Decide(ctx, entries, []task.Outcome{failure})
	if err != nil {
		return task.Outcome{}, err
	}
	return decided[0], nil
}

// explain returns what a client is told of a task that was given up.
func explain(e task.Entry, cause error) *problem.Error {
	switch {
	case e.Kind == task.Snapshot:
		return snapshotFailure(cause)
	case isDamage(cause):
		return problem.Damaged(e.Index, cause.Error())
	}
	return problem.New(http.StatusInternalServerError, "internal", "The task was given up: %v.", cause)
}
