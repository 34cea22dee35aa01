package cluster

import (
	"context"
	"errors"
	"fmt"

	"github.com/nearword/nearword/server/cluster/internal/store"
)

// errDiverged ends the error of a node whose state the streams no longer lead to.
var errDiverged = errors.New("to follow the cluster, give the node an empty folder")

// verify checks that the last tasks that were read are still in the stream's history.
func (f *feed) verify(ctx context.Context) error {
	read := map[store.Position]bool{f.tip(): true}
	for _, s := range f.node.shards {
		read[s.position()] = true
		if s.reached.UID > s.applied() { // it committed that task before a crash
			read[store.PositionOf(s.reached)] = true
		}
	}
	for position := range read {
		match, err := f.store.Compare(ctx, position)
		if err != nil {
			return err
		}
		if match == store.Different {
			return fmt.Errorf("task %d: NATS has lost tasks that this node has read, as after a power cut or a restored backup; %w", position.UID, errDiverged)
		}
	}
	return nil
}

// tip returns the task after which the feed goes on.
func (f *feed) tip() store.Position {
	tip := f.node.slowest().position()
	f.mu.Lock()
	defer f.mu.Unlock()
	if n := len(f.window); n > 0 && f.window[n-1].UID > tip.UID {
		return store.PositionOf(f.window[n-1])
	}
	return tip
}

// position returns the last task that the shard has applied.
func (s *shard) position() store.Position {
	history := s.machine.Current().History
	if len(history) == 0 {
		return store.Position{}
	}
	return store.PositionOf(history[len(history)-1].Entry)
}
