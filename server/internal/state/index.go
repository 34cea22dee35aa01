package state

import (
	"encoding/json"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/server/internal/settings"
	"github.com/nearword/nearword/server/internal/task"
	"github.com/nearword/nearword/server/internal/view"
)

type index struct {
	*nearword.Index
	share Share
	mark  uint64 // the last task that was committed
	note  note
}

// A note is the server's part of each commit of an index.
type note struct {
	PrimaryKey string             `json:"primaryKey,omitempty"`
	CreatedAt  time.Time          `json:"createdAt"`
	UpdatedAt  time.Time          `json:"updatedAt"`
	Settings   *settings.Settings `json:"settings"`
	Version    uint64             `json:"version,omitempty"` // see view.Index

	// Fields, in a cluster, are those written to any shard since it was emptied.
	Fields document.FieldSet `json:"fields,omitempty"`

	// Outcomes are those of the index's tasks since the catalog was saved.
	Outcomes map[uint64]task.Outcome `json:"outcomes"`
}

func (m *Machine) openIndex(folder string, mustExist bool) (*index, error) {
	options := m.options
	options.MustExist = mustExist
	options.UnlockWhenIdle = true // or the limit on open files would limit the number of indexes
	engine, err := nearword.Open(indexPath(string(m.folder), folder), options)
	if err != nil {
		return nil, err
	}
	ix := &index{Index: engine, share: m.share, note: note{Settings: settings.Default(), Outcomes: map[uint64]task.Outcome{}}}
	if err := ix.readMark(); err != nil {
		engine.Close()
		return nil, err
	}
	m.indexes[folder] = ix
	return ix, nil
}

// closeIndex closes an index that is not wanted, so its errors are of no interest.
func (m *Machine) closeIndex(folder string) {
	if ix := m.indexes[folder]; ix != nil {
		_ = ix.Close()
		delete(m.indexes, folder)
	}
}

// readMark catches up with a commit that is not known here: one from before a
// crash, or one that reported a failure and was kept all the same.
func (ix *index) readMark() error {
	mark, data, err := ix.Checkpoint()
	if err != nil || mark == ix.mark {
		return err
	}
	read := note{Settings: settings.Default()}
	if err := json.Unmarshal(data, &read); err != nil {
		return err
	}
	ix.mark, ix.note = mark, read
	return nil
}

func (ix *index) view(uid string) *view.Index {
	n := &ix.note
	return &view.Index{
		Reader: view.Local{Index: ix.Index}, UID: uid, PrimaryKey: n.PrimaryKey,
		CreatedAt: n.CreatedAt, UpdatedAt: n.UpdatedAt, Settings: n.Settings, Version: n.Version,
	}
}
