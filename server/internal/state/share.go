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

// A Share is the part that a machine plays in a cluster. It applies every task,
// but keeps only the documents of one shard. The zero value is a machine alone.
//
// Most outcomes follow from the log, so each machine reaches them by itself. Where
// one depends on stored documents, the shards that it touches each give a verdict
// before they commit, and every machine adds up the same verdicts.
type Share struct {
	Shard, Shards int
	Peers         Peers
}

// Peers are the rest of a cluster.
type Peers interface {
	// Agree waits for the verdicts of some shards on a task. It offers own if
	// they include its shard. Each shard has one verdict, whichever copy gave it.
	Agree(ctx context.Context, on task.Entry, own Verdict, shards []int) ([]Verdict, error)

	// Keep stores a shard's snapshot, which write puts in a folder, unless it has
	// one that is as new.
	Keep(ctx context.Context, shard int, applied uint64, write func(dir string) error) error
}

// A Verdict is what a task comes to in one shard.
type Verdict struct {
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

// A tally follows one task through one shard.
type tally struct {
	Share
	entry   task.Entry
	line    int
	touched map[int]bool
}

func (s Share) tally(e task.Entry) *tally { return &tally{Share: s, entry: e, touched: map[int]bool{}} }

// holds notes that the task touches a document, and reports whether that is here.
func (t *tally) holds(id string) bool {
	shard := ShardOf(id, t.Shards)
	t.touched[shard] = true
	return shard == t.Shard
}

// everywhere notes that the task touches every shard.
func (t *tally) everywhere() *tally {
	for shard := range t.Shards {
		t.touched[shard] = true
	}
	return t
}

// total turns this shard's result into that of the whole index: the sum of the
// counts, or the failure that comes first in the body.
func (t *tally) total(ctx context.Context, documents int, err error) (int, error) {
	own := Verdict{t.Shard, documents, problem.As(err), t.line}
	if t.Shards <= 1 || err != nil && own.Error == nil {
		return documents, err
	}
	return t.agree(ctx, own, own)
}

// agree adds up the verdicts, starting from the failure of known if it has one.
func (t *tally) agree(ctx context.Context, own, known Verdict) (documents int, _ error) {
	verdicts, err := t.Peers.Agree(ctx, t.entry, own, slices.Sorted(maps.Keys(t.touched)))
	if err != nil {
		return 0, err
	}
	for _, v := range slices.Backward(verdicts) {
		if documents += v.Documents; v.Error != nil && (known.Error == nil || v.Line <= known.Line) {
			known = v
		}
	}
	if known.Error != nil {
		return 0, known.Error
	}
	return documents, nil
}
