package cluster

import (
	"context"

	"github.com/nearword/nearword/server/internal/state"
	"github.com/nearword/nearword/server/internal/task"
)

// A cursor is the feed as a shard's runner.Log.
type cursor struct {
	feed    *feed
	machine *state.Machine
}

func (c cursor) Append(ctx context.Context, t task.Task) (task.Entry, error) {
	return c.feed.node.Submit(ctx, t)
}

// Read goes on from wherever the machine is, since a snapshot may move it.
func (c cursor) Read(ctx context.Context, _ uint64) ([]task.Entry, error) {
	for {
		current := c.machine.Current()
		entries, grown := c.feed.after(current.Applied)
		if len(entries) > 0 {
			return entries, nil
		}
		select {
		case <-grown:
		case <-current.Replaced:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (c cursor) After(uid uint64) []task.Entry {
	entries, _ := c.feed.after(uid)
	for i := range entries {
		entries[i].Body = nil
	}
	return entries
}

// Trim does nothing, since the stream is trimmed by what snapshots hold.
func (cursor) Trim(uint64) error { return nil }
func (cursor) Close() error      { return nil }
