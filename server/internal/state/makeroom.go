package state

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/nearword/nearword/server/internal/task"
)

// makeRoom is a cluster's way out of a full disk. The stuck task may have succeeded
// elsewhere, so it can be neither canceled nor passed. But an index that a waiting
// task will delete can lose its files now, once that deletion is decided and so can
// no longer be canceled. Until its turn comes, the index is like any stale replica.
func (m *Machine) makeRoom(ctx context.Context, waiting []task.Entry) error {
	waiting = after(waiting, m.catalog.Applied)
	for i, e := range waiting {
		folder, exists := m.catalog.Folders[e.Index]
		if e.Kind != task.DeleteIndex || !exists || !m.shard.decides(e) {
			continue
		}
		deletesIt := func(other task.Entry) bool { return other.Kind == task.DeleteIndex && other.Index == e.Index }
		if !m.mayPass(e, waiting[:i]) || slices.ContainsFunc(waiting[:i], deletesIt) {
			continue // it may fail, or delete another index than this one
		}
		decided, err := m.shard.Peers.Decide(ctx, []task.Entry{e}, []task.Outcome{{}})
		if err != nil {
			return err
		}
		if !decided[0].Succeeded() {
			continue
		}
		m.markDamaged(folder, fmt.Errorf("its files were removed to make room, since task %d deletes it", e.UID), true)
		m.stopReading(folder)
		if err := m.save(m.catalog); err != nil {
			return err
		}
		if err := os.RemoveAll(indexPath(string(m.folder), folder)); err != nil {
			return err
		}
	}
	return nil
}
