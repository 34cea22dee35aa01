package state

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/server/internal/reserve"
	"github.com/nearword/nearword/server/internal/task"
)

// The catalog is saved after this many tasks or bytes, which bounds a replay.
const maxUnsavedTasks, maxUnsavedBytes = 256, 16 << 20

// after returns the entries that follow uid.
func after(entries []task.Entry, uid uint64) []task.Entry {
	return entries[sort.Search(len(entries), func(i int) bool { return entries[i].UID > uid }):]
}

// Apply applies entries in order, and skips those that it already has.
//
// A task that is wrong, or that can never be applied, fails and holds up no other.
// An error means trouble that may pass, such as a full disk: call Apply again.
func (m *Machine) Apply(ctx context.Context, entries []task.Entry) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	for {
		if m.catalog.skipFinished(entries) {
			m.publish()
		}
		if m.catalog.Applied-m.saved >= maxUnsavedTasks || m.unsaved >= maxUnsavedBytes {
			if err := m.save(m.catalog); err != nil {
				return err
			}
		}
		group := m.nextGroup(entries)
		if len(group) == 0 {
			return nil
		}
		if err := m.step(ctx, group); err != nil {
			return fmt.Errorf("task %d: %w", group[0].UID, err)
		}
	}
}

// NextGroup returns the entries that Apply would take on next, in one commit.
func (m *Machine) NextGroup(entries []task.Entry) []task.Entry {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.nextGroup(entries)
}

func (m *Machine) nextGroup(entries []task.Entry) []task.Entry {
	entries = after(entries, m.catalog.Applied)
	if len(entries) == 0 {
		return nil
	}
	first := entries[0]
	if _, exists := m.catalog.Folders[first.Index]; !exists || !edits(first) || m.attempts.isSuspect(first.UID) {
		return entries[:1]
	}
	n := 1
	for ; n < min(len(entries), maxUnsavedTasks) && canJoin(first, entries[n]); n++ {
		if _, finished := m.catalog.Early.of(entries[n].UID); finished {
			break
		}
	}
	return entries[:n]
}

// step makes one attempt at a group. It finishes some of its first tasks, or learns
// something that makes the next group shorter.
func (m *Machine) step(ctx context.Context, group []task.Entry) error {
	decisions, err := m.shard.decisions(ctx, group)
	if err != nil {
		return err
	}
	if overrules(decisions[0]) {
		m.skipOverruled(group, decisions)
		return nil
	}
	if at := slices.IndexFunc(decisions, overrules); at > 0 {
		group = group[:at]
	}
	first, last := group[0], group[len(group)-1]
	m.attempts.begin(first.UID, last.UID)
	err = bug.Catch(func() error { return m.attempt(ctx, group) })
	m.attempts.end()
	m.diskFull = reserve.IsFull(err)
	switch {
	case err == nil || errors.Is(err, errOverruled):
		return nil
	case !isPermanent(first, err):
		return err
	case len(group) > 1 && !isDamage(err):
		m.attempts.isolate(last.UID) // to learn which of them meets the bug
		return nil
	}
	return m.giveUp(ctx, first, err)
}

// skipOverruled finishes the first tasks of a group that were decided to have no effect.
func (m *Machine) skipOverruled(group []task.Entry, decisions []*task.Outcome) {
	for i := 0; i < len(group) && overrules(decisions[i]); i++ {
		m.dropLeftovers(&m.catalog, group[i])
		m.catalog.finish(group[i], stamped(*decisions[i], now()))
	}
	m.publish()
}

func (m *Machine) attempt(ctx context.Context, group []task.Entry) error {
	first := group[0]
	if folder, exists := m.catalog.Folders[first.Index]; exists && edits(first) {
		outcomes, err := m.editIndex(ctx, folder, group)
		for i, outcome := range outcomes {
			m.catalog.finish(group[i], outcome)
			m.unsaved += group[i].Size()
		}
		m.publish()
		return err
	}
	if m.attempts.isFatal(first.UID) {
		return errFatal
	}
	return m.applyToCatalog(ctx, first)
}

// editIndex returns the outcomes of the group's first tasks, or else an error.
func (m *Machine) editIndex(ctx context.Context, folder string, group []task.Entry) ([]task.Outcome, error) {
	ix, uid := m.indexes[folder], group[0].UID
	if uid <= ix.lastTask {
		return ix.recall(group)
	}
	if record, damaged := m.catalog.Damaged[folder]; damaged {
		return nil, knownDamage{record}
	}
	if m.attempts.isFatal(uid) {
		return nil, errFatal
	}
	checkRoom := m.reserve.Fill
	if m.shard.decides(group[0]) {
		// A shard that gets none of a task's documents has nothing to flush. On a full
		// disk it would still propose success, and the task could not be canceled.
		checkRoom = m.reserve.Probe
	}
	if err := checkRoom(); err != nil {
		return nil, err
	}
	return ix.edit(ctx, group, m.saved)
}

// applyToCatalog applies a task that is not an edit of an existing index.
func (m *Machine) applyToCatalog(ctx context.Context, e task.Entry) error {
	var (
		start, next = now(), m.catalog
		count       int
		omitted     []string
		err         error
	)
	switch {
	case e.Kind != task.Snapshot:
		count, err = m.changeCatalog(ctx, &next, e)
	case m.shard.Peers != nil:
		err = m.clusterSnapshotTask(ctx, e)
	default:
		omitted, err = m.snapshotTask(ctx, e.UID)
		next = m.catalog // with any damage that was found
	}
	outcome, err := outcomeOf(start, count, err)
	if err != nil {
		return err
	}
	outcome.DamagedIndexes = omitted
	outcomes := []task.Outcome{outcome}
	if err := m.shard.confirm(ctx, []task.Entry{e}, outcomes); err != nil {
		return err
	}
	if !outcome.Succeeded() {
		next = m.catalog
	}
	next.finish(e, outcomes[0])
	return m.save(next)
}
