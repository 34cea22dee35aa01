// Package state is the server's state machine: indexes, keys and finished tasks,
// changed only by applying a log's entries in order. The same entries give the
// same state, however they are grouped and however often the process is killed.
//
// A change to the set of indexes or keys is saved at once, in the catalog. Any
// other commits to one index, along with its uid and the outcomes that the
// catalog does not have yet. After a crash the log is replayed from the catalog's
// uid, and an index that is ahead answers from those outcomes.
package state

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/task"
	"github.com/nearword/nearword/server/internal/view"
)

// ErrForeign is wrapped by the error for a folder that holds something else.
var ErrForeign = errors.New("is not a server's data folder")

// A Machine is safe for use by many goroutines.
type Machine struct {
	folder  storage.Disk
	lock    storage.Lock
	options nearword.Options
	share   Share

	mu      sync.Mutex // guards the four below
	catalog catalog
	indexes map[string]*index // by folder
	saved   uint64            // the catalog's uid on the disk
	unsaved int               // bytes of the entries since

	current atomic.Pointer[State]
}

// Open opens or creates the state in a folder, which it locks. log names the log
// that feeds it, since uids from any other would mean nothing.
func Open(dir, log string, options nearword.Options) (*Machine, error) {
	return OpenShare(dir, log, Share{}, options)
}

// LogOf returns the log that a folder belongs to, or "" if it is missing or empty.
func LogOf(dir string) (string, error) {
	c, err := readCatalog(storage.Disk(dir))
	if c == nil {
		return "", err
	}
	return c.Log, nil
}

// OpenShare is Open for a machine of a cluster.
func OpenShare(dir, log string, share Share, options nearword.Options) (_ *Machine, err error) {
	m := &Machine{folder: storage.Disk(dir), options: options, share: share, indexes: map[string]*index{}}
	if _, err := readCatalog(m.folder); err != nil { // before a lock file is put among someone else's
		return nil, err
	}
	if m.lock, err = m.folder.Lock(lockName); errors.Is(err, storage.ErrLocked) {
		return nil, fmt.Errorf("another server is using %s", dir)
	} else if err != nil {
		return nil, err
	}
	if err := m.load(log); err != nil {
		return nil, errors.Join(err, m.release())
	}
	return m, nil
}

func (m *Machine) load(log string) error {
	c, err := readCatalog(m.folder)
	if err != nil {
		return err
	}
	if c == nil {
		return m.save(catalog{Log: log, Folders: map[string]string{}, Keys: keys.Defaults()})
	}
	if c.Log != log {
		return fmt.Errorf("%s belongs to %s, and can be served only as a node of it, on its NATS servers", m.folder, c.Log)
	}
	for uid, folder := range c.Folders {
		if _, err := m.openIndex(folder, true); err != nil {
			return fmt.Errorf("index %s: %w", uid, err)
		}
	}
	m.adopt(*c)
	return nil
}

// Current returns the state after the last task that was applied.
func (m *Machine) Current() *State { return m.current.Load() }

// Await returns once a task has been applied.
func (m *Machine) Await(ctx context.Context, uid uint64) error {
	for current := m.Current(); current.Applied < uid; current = m.Current() {
		select {
		case <-current.Replaced:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}

// Reached returns the uid and time of the last task that has left a trace. After a
// crash it is ahead of State.Applied until the log has been replayed.
func (m *Machine) Reached() (last task.Entry) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if history := m.catalog.History; len(history) > 0 {
		last = task.Entry{UID: m.catalog.Applied, EnqueuedAt: history[len(history)-1].EnqueuedAt}
	}
	for _, ix := range m.indexes {
		if ix.mark > last.UID {
			last = task.Entry{UID: ix.mark, EnqueuedAt: ix.note.UpdatedAt}
		}
	}
	return last
}

// save makes a catalog durable, and only then the current one.
func (m *Machine) save(c catalog) error {
	if err := c.write(m.folder); err != nil {
		return err
	}
	m.adopt(c)
	return nil
}

func (m *Machine) adopt(c catalog) {
	m.catalog, m.saved, m.unsaved = c, c.Applied, 0
	m.publish()
	m.catalog.Dropped = slices.DeleteFunc(slices.Clone(c.Dropped), func(folder string) bool {
		m.closeIndex(folder)
		return os.RemoveAll(indexPath(string(m.folder), folder)) == nil // or else it is tried again
	})
}

func (m *Machine) publish() {
	c := &m.catalog
	next := &State{c.Applied, m.saved, make(map[string]*view.Index, len(c.Folders)), c.Keys, slices.Clip(c.History), make(chan struct{})}
	for uid, folder := range c.Folders {
		next.Indexes[uid] = m.indexes[folder].view(uid)
	}
	if last := m.current.Swap(next); last != nil {
		close(last.Replaced)
	}
}

func indexPath(dir, folder string) string {
	return filepath.Join(dir, "indexes", filepath.Base(folder))
}

// Save makes the log needless up to the last task that was applied.
func (m *Machine) Save() error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.saved == m.catalog.Applied {
		return nil
	}
	return m.save(m.catalog)
}

// Close closes every index. It saves nothing, and so is no different from a crash.
func (m *Machine) Close() error {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.release()
}

func (m *Machine) release() (err error) {
	for _, folder := range slices.Sorted(maps.Keys(m.indexes)) {
		err = errors.Join(err, m.indexes[folder].Close())
	}
	return errors.Join(err, m.lock.Release())
}
