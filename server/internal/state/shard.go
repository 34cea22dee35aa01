package state

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

// A ShardAssignment is the part that a machine plays in a cluster. It applies every
// task, but keeps only the documents of one shard. The zero value is a single server.
//
// Most outcomes follow from the log, so each machine reaches them by itself. Some
// depend on stored documents, such as how many a filter deletes. Each shard that such
// a task touches then publishes its result before it commits. The first replica's
// result stands for the shard, so every machine adds up the same results.
type ShardAssignment struct {
	Shard, Shards int
	Peers         Peers
}

// Peers are the rest of a cluster.
type Peers interface {
	// Agree waits for the results of some shards on a task. It offers own if they
	// include its shard. Each shard has one result, whichever replica gave it.
	Agree(ctx context.Context, on task.Entry, own ShardResult, shards []int) ([]ShardResult, error)

	// Decide proposes an outcome for each task, and returns their decisions: the
	// first outcome that anybody proposed for each.
	Decide(ctx context.Context, on []task.Entry, proposals []task.Outcome) ([]task.Outcome, error)

	// Decisions returns each task's decision, or nil for one that has none yet.
	Decisions(ctx context.Context, on []task.Entry) ([]*task.Outcome, error)

	// HasSoundReplica reports whether a running node holds a shard, and knows of no
	// damage to the given index in it. The empty uid stands for all indexes.
	HasSoundReplica(ctx context.Context, shard int, index string) bool

	// Keep stores a shard's snapshot, which write puts in a folder, unless it has
	// one that is as new.
	Keep(ctx context.Context, shard int, applied uint64, write func(dir string) error) error
}

// A ShardResult is what a task comes to in one shard.
type ShardResult struct {
	Shard     int            `json:"shard"`
	Documents int            `json:"documents,omitempty"`
	Error     *problem.Error `json:"error,omitempty"`
	Line      int            `json:"line,omitempty"` // of the body, at which it failed
}

// ShardOf returns the shard that has the document with an id. It is part of a
// cluster's format.
func ShardOf(id string, shards int) int {
	if shards <= 1 {
		return 0
	}
	sum := sha256.Sum256([]byte(id))
	return int(binary.BigEndian.Uint64(sum[:]) % uint64(shards))
}

// A tracker follows one task through one shard: which line of the body it has
// reached, and which shards it has touched.
type tracker struct {
	ShardAssignment
	entry   task.Entry
	line    int
	touched map[int]bool
}

func (s ShardAssignment) track(e task.Entry) *tracker {
	return &tracker{ShardAssignment: s, entry: e, touched: map[int]bool{}}
}

// holds notes that the task touches a document, and reports whether that is here.
func (t *tracker) holds(id string) bool {
	shard := ShardOf(id, t.Shards)
	t.touched[shard] = true
	return shard == t.Shard
}

// everywhere notes that the task touches every shard.
func (t *tracker) everywhere() *tracker {
	for shard := range t.Shards {
		t.touched[shard] = true
	}
	return t
}

// total turns this shard's result into that of the whole index: the sum of the
// counts, or the failure that comes first in the body.
func (t *tracker) total(ctx context.Context, documents int, err error) (int, error) {
	own := ShardResult{t.Shard, documents, problem.As(err), t.line}
	if t.Shards <= 1 || err != nil && own.Error == nil {
		return documents, err // there is no other shard, or the error is the machine's own
	}
	return t.agree(ctx, own, own)
}

// agree offers own, and adds up the results of the shards that were touched. The
// failure on the earliest line wins, and on a tie that of the lowest shard. known
// competes too: it may have a failure that every shard reaches without being touched.
func (t *tracker) agree(ctx context.Context, own, known ShardResult) (documents int, _ error) {
	results, err := t.Peers.Agree(ctx, t.entry, own, slices.Sorted(maps.Keys(t.touched)))
	if err != nil {
		return 0, err
	}
	for _, result := range slices.Backward(results) {
		documents += result.Documents
		if result.Error != nil && (known.Error == nil || result.Line <= known.Line) {
			known = result
		}
	}
	if known.Error != nil {
		return 0, known.Error
	}
	return documents, nil
}
