package state

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/server/internal/settings"
	"github.com/nearword/nearword/server/internal/task"
	"github.com/nearword/nearword/server/internal/view"
)

type index struct {
	*nearword.Index // nil if it is too damaged to be read

	shard    ShardAssignment
	lastTask uint64 // the last that was committed
	metadata commitMetadata
}

// commitMetadata is what the server adds to each commit of an index. It is stored
// as the note of the commit's checkpoint.
type commitMetadata struct {
	PrimaryKey string    `json:"primaryKey,omitempty"`
	CreatedAt  time.Time `json:"createdAt"`
	UpdatedAt  time.Time `json:"updatedAt"`
	Version    uint64    `json:"version,omitempty"` // see view.Index

	// Settings are stored without their word lists. The engine's settings have
	// those, and are written only when they change.
	Settings *settings.Settings `json:"settings"`

	// Fields, in a cluster, are those written to any shard since the index was emptied.
	Fields document.FieldSet `json:"fields,omitempty"`

	// Outcomes are those of the index's tasks since the catalog was saved.
	Outcomes map[uint64]task.Outcome `json:"outcomes"`
}

func newMetadata() commitMetadata {
	return commitMetadata{Settings: settings.Default(), Outcomes: map[uint64]task.Outcome{}}
}

func (c commitMetadata) encode() ([]byte, error) {
	c.Settings = c.Settings.WithoutWordLists()
	return json.Marshal(c)
}

func (m *Machine) openIndex(folder string, mustExist bool) (*index, error) {
	options := m.options
	options.MustExist = mustExist
	options.UnlockWhenIdle = true // or the limit on open files would limit the number of indexes
	engine, err := nearword.Open(indexPath(string(m.folder), folder), options)
	if err != nil {
		return nil, err
	}
	ix := &index{Index: engine, shard: m.shard, metadata: newMetadata()}
	err = ix.readCheckpoint()
	if least := m.catalog.LastTasks[folder]; err == nil && ix.lastTask < least {
		err = rolledBack(least, ix.lastTask)
	}
	if err != nil {
		engine.Close()
		return nil, err
	}
	m.indexes[folder] = ix
	return ix, nil
}

// closeIndex closes an index that is not wanted, so its errors are of no interest.
func (m *Machine) closeIndex(folder string) {
	if ix := m.indexes[folder]; ix != nil {
		_ = ix.close()
		delete(m.indexes, folder)
	}
}

func (ix *index) close() error {
	if ix.Index == nil {
		return nil
	}
	return ix.Index.Close()
}

// readCheckpoint catches up with a commit that the machine does not know of: one
// from before a crash, or one that reported an error and was kept all the same.
func (ix *index) readCheckpoint() error {
	lastTask, data, err := ix.Checkpoint()
	switch {
	case err != nil || lastTask == ix.lastTask:
		return err
	case lastTask < ix.lastTask:
		return rolledBack(ix.lastTask, lastTask)
	}
	metadata := newMetadata()
	if err := json.Unmarshal(data, &metadata); err != nil || metadata.Settings == nil || metadata.Outcomes == nil {
		return fmt.Errorf("%w: their last commit was not made by a server", errWrongFiles)
	}
	engine, err := ix.Settings()
	if err != nil {
		return err
	}
	metadata.Settings = metadata.Settings.WithWordListsOf(engine)
	ix.lastTask, ix.metadata = lastTask, metadata
	return nil
}

func rolledBack(from, to uint64) error {
	return fmt.Errorf("%w: they had task %d, and now end at task %d", errWrongFiles, from, to)
}

func (ix *index) view(uid string) *view.Index {
	metadata := &ix.metadata
	v := &view.Index{
		UID: uid, PrimaryKey: metadata.PrimaryKey, Settings: metadata.Settings, Version: metadata.Version,
		CreatedAt: metadata.CreatedAt, UpdatedAt: metadata.UpdatedAt,
	}
	if ix.Index != nil {
		v.Reader = view.Local{Index: ix.Index}
	}
	return v
}
