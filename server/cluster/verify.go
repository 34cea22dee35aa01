package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/nearword/nearword/server/cluster/internal/store"
)

var errDiverged = errors.New("NATS has lost tasks that this node has read, as after a power cut or a restored backup; to follow what is left, give the node an empty folder")

// verify checks that the last tasks that were read are still those of the stream.
// If they were lost, their uids will be given to others.
func (f *feed) verify(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, joinTimeout)
	defer cancel()
	f.mu.Lock()
	read := slices.Clone(f.window[max(len(f.window)-1, 0):])
	f.mu.Unlock()
	for _, s := range f.node.shards {
		if history := s.machine.Current().History; len(history) > 0 {
			read = append(read, history[len(history)-1].Entry)
		}
		read = append(read, s.reached) // which after a crash is past its history
	}
	for _, ours := range read {
		if ours.UID < f.known().First {
			continue
		}
		theirs, err := f.store.Heading(ctx, ours.UID)
		if errors.Is(err, store.ErrGone) {
			var span store.Span
			if span, err = f.store.Span(ctx); err == nil && ours.UID < span.First {
				continue // trimmed meanwhile
			}
		}
		if err != nil {
			return err
		} else if !theirs.EnqueuedAt.Equal(ours.EnqueuedAt) {
			return fmt.Errorf("task %d: %w", ours.UID, errDiverged)
		}
	}
	return nil
}
