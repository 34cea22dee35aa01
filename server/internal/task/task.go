// Package task describes a write on its way: what was asked for, where the log
// put it, and what came of it.
package task

import (
	"encoding/json"
	"strings"
	"time"

	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/problem"
)

// A Kind is what a task does. Its name is stored in logs.
type Kind string

// The kinds of task.
const (
	CreateIndex    Kind = "index.create"
	UpdateIndex    Kind = "index.update"
	DeleteIndex    Kind = "index.delete"
	SwapIndexes    Kind = "index.swap"
	UpdateSettings Kind = "settings.update"
	AddDocuments   Kind = "documents.add"
	MergeDocuments Kind = "documents.merge"
	DeleteByID     Kind = "documents.delete"
	DeleteByFilter Kind = "documents.deleteWhere"
	DeleteAll      Kind = "documents.deleteAll"
	CreateKey      Kind = "key.create"
	UpdateKey      Kind = "key.update"
	DeleteKey      Kind = "key.delete"
	Snapshot       Kind = "snapshot.create"
	CancelTasks    Kind = "tasks.cancel"
	DeleteTasks    Kind = "tasks.delete"
)

// OnKeys reports whether the task is about keys. Clients are not shown those.
func (k Kind) OnKeys() bool { return strings.HasPrefix(string(k), "key.") }

// Urgent reports whether the task is one of an operator's ways out of trouble. Such
// a task is accepted when the disk or the queue is full, and may overtake a stuck one.
func (k Kind) Urgent() bool {
	return k.OnKeys() || k == DeleteIndex || k == CancelTasks || k == DeleteTasks
}

// A Task holds all that is needed to apply it, so that it does the same
// whenever and wherever that happens.
type Task struct {
	Kind         Kind            `json:"kind"`
	Index        string          `json:"index,omitempty"`
	PrimaryKey   string          `json:"primaryKey,omitempty"`
	Filter       string          `json:"filter,omitempty"`
	Settings     json.RawMessage `json:"settings,omitempty"` // a patch
	Swaps        []Swap          `json:"swaps,omitempty"`
	Key          *keys.Key       `json:"key,omitempty"`
	Metadata     string          `json:"metadata,omitempty"`     // the client's own
	SkipCreation bool            `json:"skipCreation,omitempty"` // of documents that are not there yet
	MustExist    bool            `json:"mustExist,omitempty"`    // the sender may not create the index

	// A task about other tasks has its query string in Filter. That matched Matched
	// tasks when it was sent, of which Targets could be canceled or deleted.
	Matched int    `json:"matched,omitempty"`
	Targets UIDSet `json:"targets,omitempty"`

	// NeedsDecision says that a cluster records the task's outcome before any node
	// commits it. Tasks of format 1 lack it, and cannot be canceled in a cluster.
	NeedsDecision bool `json:"needsDecision,omitempty"`

	// Body has one document, or one id as a JSON string, on each of Lines lines.
	Body  []byte `json:"-"`
	Lines int    `json:"lines,omitempty"`
}

// A Swap exchanges two indexes, or with Rename gives the first the second's uid.
type Swap struct {
	Indexes []string `json:"indexes"`
	Rename  bool     `json:"rename"`
}

// An Entry is a task with the number and time that the log gave it.
type Entry struct {
	UID        uint64    `json:"uid"`
	EnqueuedAt time.Time `json:"enqueuedAt"`
	Task
}

// Size is about the number of bytes that the entry takes.
func (e Entry) Size() int {
	return 256 + len(e.Index) + len(e.PrimaryKey) + len(e.Filter) + len(e.Settings) + len(e.Metadata) + 64*len(e.Swaps) + 16*len(e.Targets) + len(e.Body)
}

// An Outcome is what came of a task. Its times are those of the machine that
// applied it, and decide nothing.
type Outcome struct {
	Error      *problem.Error `json:"error,omitempty"`
	CanceledBy uint64         `json:"canceledBy,omitempty"`
	Count      int            `json:"documents,omitempty"` // of the documents or tasks that it changed
	StartedAt  time.Time      `json:"startedAt,omitzero"`
	FinishedAt time.Time      `json:"finishedAt,omitzero"`

	// DamagedIndexes are those that a snapshot left out.
	DamagedIndexes []string `json:"damagedIndexes,omitempty"`
}

// Succeeded reports whether a finished task took effect.
func (o Outcome) Succeeded() bool { return o.Error == nil && o.CanceledBy == 0 }

// A Record is an entry, without its body, and as much of its outcome as there is.
type Record struct {
	Entry
	Outcome
}

// Finished reports whether the outcome is final.
func (r Record) Finished() bool { return !r.FinishedAt.IsZero() }
