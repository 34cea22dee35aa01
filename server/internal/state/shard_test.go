package state

import (
	"context"
	"testing"

	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

// A cluster that exists depends on these. They are from sha256sum.
func TestShardOfIsFixed(t *testing.T) {
	for id, want := range map[string]int{"1": 0x6b86b273ff34fce1 % 1000, "a": 0xca978112ca1bbdca % 1000} {
		if got := ShardOf(id, 1000); got != want {
			t.Errorf("%q is in shard %d, want %d", id, got, want)
		}
	}
}

// recorded are peers whose results are all in.
type recorded struct {
	Peers
	results []ShardResult
}

func (r recorded) Agree(context.Context, task.Entry, ShardResult, []int) ([]ShardResult, error) {
	return r.results, nil
}

func TestEveryShardReportsTheFirstFailure(t *testing.T) {
	early, late := problem.Invalid("early", ""), problem.Invalid("late", "")
	peers := recorded{results: []ShardResult{{Shard: 0, Error: late, Line: 7}, {Shard: 1, Documents: 3}, {Shard: 2, Error: early, Line: 2}}}
	for shard, own := range []error{late, nil, early} {
		tracker := ShardAssignment{shard, 3, peers}.track(task.Entry{}).everywhere()
		tracker.line = peers.results[shard].Line
		if documents, err := tracker.total(t.Context(), peers.results[shard].Documents, own); documents != 0 || err != early {
			t.Errorf("shard %d gets %d, %#v", shard, documents, err)
		}
	}
}
