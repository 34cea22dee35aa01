package state

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"syscall"

	"github.com/nearword/nearword"
)

// A damageRecord marks an index as damaged. The machine applies no task to it, but
// it can be swapped or deleted, and is read as far as its checksums allow.
type damageRecord struct {
	Cause string `json:"cause"`

	// Stale is set once the index lacks a task that succeeded on another replica.
	// It is then never read again, since it would give wrong answers.
	Stale bool `json:"stale,omitempty"`
}

var (
	// errWrongFiles is for files that have good checksums but the wrong commit.
	errWrongFiles = errors.New("the index's files do not belong with the task log")
	// errDiverged is for a replica that reached another outcome than the cluster.
	errDiverged = errors.New("this replica differs from the rest of the cluster")
)

// A knownDamage is the error for a task on an index that was marked earlier.
type knownDamage struct{ damageRecord }

func (d knownDamage) Error() string { return d.Cause }

func isDamagedFile(err error) bool {
	_, damaged := errors.AsType[*nearword.DamageError](err)
	return damaged
}

// isDamage reports whether an error from an index says that its files are wrong or
// gone. Waiting does not fix that, as it may fix a full disk or a lack of memory.
func isDamage(err error) bool {
	if _, known := errors.AsType[knownDamage](err); known || isDamagedFile(err) {
		return true
	}
	for _, cause := range []error{nearword.ErrNoIndex, nearword.ErrNotIndex, fs.ErrNotExist, errWrongFiles, errDiverged} {
		if errors.Is(err, cause) {
			return true
		}
	}
	return false
}

// markDamaged records damage in the catalog, which keeps the first cause that was found.
func (m *Machine) markDamaged(folder string, cause error, stale bool) {
	record, known := m.catalog.Damaged[folder]
	if !known {
		record.Cause = cause.Error()
		m.options.Logger.Error("an index is damaged", "folder", indexPath(string(m.folder), folder), "error", cause)
	}
	record.Stale = record.Stale || stale
	damaged := map[string]damageRecord{}
	maps.Copy(damaged, m.catalog.Damaged)
	damaged[folder] = record
	m.catalog.Damaged = damaged
}

func (c *catalog) forgetDamage(folder string) {
	c.Damaged = maps.Clone(c.Damaged)
	delete(c.Damaged, folder)
}

// loadIndex opens one of the catalog's indexes at the start, or else marks it as
// damaged. An index that was marked before is verified in full, since its files may
// have been put back.
func (m *Machine) loadIndex(folder string) error {
	record, marked := m.catalog.Damaged[folder]
	m.catalog.forgetDamage(folder)
	var err error = knownDamage{record}
	if !record.Stale {
		_, err = m.openIndex(folder, true)
	}
	if err == nil && marked {
		err = nearword.Check(context.Background(), indexPath(string(m.folder), folder))
	}
	if !isDamage(err) && !errors.Is(err, syscall.EIO) {
		return err
	}
	m.markDamaged(folder, err, record.Stale)
	if m.indexes[folder] == nil {
		m.indexes[folder] = unreadableIndex()
	}
	return nil
}

func unreadableIndex() *index { return &index{metadata: newMetadata()} }

// stopReading closes a damaged index whose answers would be wrong.
func (m *Machine) stopReading(folder string) {
	ix := m.indexes[folder]
	m.indexes[folder] = &index{metadata: ix.metadata}
	m.publish() // first, so that a read which finds it closed learns why
	_ = ix.close()
}
