package invertedindex

import (
	"context"

	"github.com/nearword/nearword/internal/document"
)

// The tests are outside the package, so that they can search with package query.
var (
	OpenIn   = open
	CheckIn  = check
	ExportIn = export
	BackupIn = (*Snapshot).backup
)

const FormatVersion = formatVersion

func (s *Snapshot) Exists() bool { return s.exists() }

// Flush ends the segment that the batch is building.
func (b *Batch) Flush() error { return b.do(b.flush) }

// AddUnchecked adds a document whatever today's limits say, as an earlier release did.
func (b *Batch) AddUnchecked(doc document.Document) error {
	return b.do(func() error { return b.insert(doc, document.Inspection{}) })
}

// AwaitMerges returns when no merge is due or running.
func (ix *Index) AwaitMerges() error { return ix.merges.wait() }

// PauseMerges holds back merges until resume is called.
func (ix *Index) PauseMerges() (resume func()) {
	ix.merges.working.Lock()
	return ix.merges.working.Unlock
}

// AdvanceUpgrade takes one step towards the latest analysis, if there is one to take.
func (ix *Index) AdvanceUpgrade() error { return ix.advanceUpgrade(context.Background(), 1) }

// SetUpgradeStep changes how many bytes a step re-indexes, until undo is called.
func SetUpgradeStep(size int) (undo func()) {
	usual := upgradeStep
	upgradeStep = size
	return func() { upgradeStep = usual }
}

// Undelete undoes the batch's deletions, as a faulty writer might.
func (b *Batch) Undelete() {
	for seg := range b.private {
		seg.deleted.Clear()
	}
}
