package task

import (
	"fmt"
	"time"

	"github.com/nearword/nearword/server/internal/problem"
)

// Statuses returns the statuses that a client may ask for.
func Statuses() []string {
	return []string{"enqueued", "processing", "succeeded", "failed", "canceled"}
}

// Status returns how far the task has come.
func (r Record) Status() string {
	switch {
	case r.StartedAt.IsZero():
		return "enqueued"
	case !r.Finished():
		return "processing"
	case r.CanceledBy != 0:
		return "canceled"
	case r.Error != nil:
		return "failed"
	}
	return "succeeded"
}

// Types returns the types that a client may ask for.
func Types() []string {
	return []string{
		"indexCreation", "indexUpdate", "indexDeletion", "indexSwap", "settingsUpdate", "documentAdditionOrUpdate",
		"documentDeletion", "snapshotCreation", "documentEdition", "dumpCreation", "taskCancelation", "taskDeletion",
	}
}

// Type returns Meilisearch's name for the kind.
func (k Kind) Type() string {
	switch k {
	case CreateIndex:
		return "indexCreation"
	case UpdateIndex:
		return "indexUpdate"
	case DeleteIndex:
		return "indexDeletion"
	case SwapIndexes:
		return "indexSwap"
	case UpdateSettings:
		return "settingsUpdate"
	case AddDocuments, MergeDocuments:
		return "documentAdditionOrUpdate"
	case DeleteByID, DeleteByFilter, DeleteAll:
		return "documentDeletion"
	case Snapshot:
		return "snapshotCreation"
	case CancelTasks:
		return "taskCancelation"
	case DeleteTasks:
		return "taskDeletion"
	}
	return string(k)
}

// A Receipt is the answer to a write.
type Receipt struct {
	UID        uint64    `json:"taskUid"`
	Index      *string   `json:"indexUid"`
	Status     string    `json:"status"`
	Type       string    `json:"type"`
	EnqueuedAt time.Time `json:"enqueuedAt"`
}

// Receipt returns what the sender of the task is told.
func (e Entry) Receipt() Receipt {
	return Receipt{e.UID, orNull(e.Index), "enqueued", e.Kind.Type(), e.EnqueuedAt}
}

// A Report is a Record as clients read it.
type Report struct {
	UID        uint64         `json:"uid"`
	Index      *string        `json:"indexUid"`
	Status     string         `json:"status"`
	Type       string         `json:"type"`
	CanceledBy *uint64        `json:"canceledBy"`
	Details    any            `json:"details"`
	Error      *problem.Error `json:"error"`
	Duration   *string        `json:"duration"`
	EnqueuedAt time.Time      `json:"enqueuedAt"`
	StartedAt  *time.Time     `json:"startedAt"`
	FinishedAt *time.Time     `json:"finishedAt"`
	Metadata   string         `json:"customMetadata,omitempty"`
}

// Report returns what a client is shown of the task.
func (r Record) Report() Report {
	report := Report{
		UID: r.UID, Index: orNull(r.Index), Status: r.Status(), Type: r.Kind.Type(), Details: r.details(), Error: r.Error,
		EnqueuedAt: r.EnqueuedAt, StartedAt: orNull(r.StartedAt), FinishedAt: orNull(r.FinishedAt), Metadata: r.Metadata,
		CanceledBy: orNull(r.CanceledBy),
	}
	if r.Finished() {
		report.Duration = new(fmt.Sprintf("PT%.6fS", max(r.FinishedAt.Sub(r.StartedAt), 0).Seconds()))
	}
	return report
}

func (r Record) details() any {
	var count *int
	if r.Finished() {
		count = &r.Count
	}
	switch r.Kind {
	case CreateIndex, UpdateIndex:
		return map[string]any{"primaryKey": orNull(r.PrimaryKey)}
	case SwapIndexes:
		return map[string]any{"swaps": append([]Swap{}, r.Swaps...)}
	case UpdateSettings:
		return r.Settings
	case AddDocuments, MergeDocuments:
		return map[string]any{"receivedDocuments": r.Lines, "indexedDocuments": count}
	case DeleteByID, DeleteByFilter:
		return map[string]any{"providedIds": r.Lines, "deletedDocuments": count, "originalFilter": orNull(r.Filter)}
	case DeleteAll, DeleteIndex:
		return map[string]any{"deletedDocuments": count}
	case CancelTasks:
		return map[string]any{"matchedTasks": r.Matched, "canceledTasks": count, "originalFilter": r.Filter}
	case DeleteTasks:
		return map[string]any{"matchedTasks": r.Matched, "deletedTasks": count, "originalFilter": r.Filter}
	case Snapshot:
		if len(r.DamagedIndexes) > 0 {
			return map[string]any{"damagedIndexes": r.DamagedIndexes}
		}
	}
	return nil
}

func orNull[T comparable](value T) *T {
	if value == *new(T) {
		return nil
	}
	return &value
}
