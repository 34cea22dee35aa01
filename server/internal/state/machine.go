// Package state is the server's state machine: indexes, keys and finished tasks,
// changed only by applying a log's entries. The same entries give the same state,
// however they are grouped and however often the process is killed.
//
// The state is in several files, and no write can change two of them atomically.
// Each task is still applied exactly once, because it commits to only one:
//
//   - A task that edits an index commits to that index. The commit also records the
//     task's uid, and the outcomes that the catalog does not have yet.
//   - Any other task commits to the catalog, which lists the indexes, the keys and
//     the finished tasks, and has the uid of the last task that it knows of.
//
// After a crash the log is replayed from the catalog's uid. An index that is ahead
// of the catalog does not apply those tasks again, but returns their stored outcomes.
// No swap or deletion of an index can lie in that stretch, since it would have saved
// the catalog, so a task's index uid still names the same folder.
package state

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/reserve"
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
	shard   ShardAssignment
	reserve *reserve.Reserve

	mu       sync.Mutex // guards all below but current
	catalog  catalog
	indexes  map[string]*index // by folder
	saved    uint64            // the catalog's uid on the disk
	unsaved  int               // bytes of the entries since
	seen     uint64            // the last task that Overtake has looked at
	diskFull bool              // that is why the last attempt failed
	attempts attempts

	current atomic.Pointer[State]
}

// Open opens or creates the state in a folder, which it locks. log names the log
// that feeds it, since uids from any other would mean nothing.
func Open(dir, log string, options nearword.Options) (*Machine, error) {
	return OpenShard(dir, log, ShardAssignment{}, options)
}

// LogOf returns the log that a folder belongs to, or "" if it is missing or empty.
func LogOf(dir string) (string, error) {
	c, err := readCatalog(storage.Disk(dir))
	if c == nil {
		return "", err
	}
	return c.Log, nil
}

// OpenShard is Open for a machine of a cluster.
func OpenShard(dir, log string, shard ShardAssignment, options nearword.Options) (_ *Machine, err error) {
	options.Logger = cmp.Or(options.Logger, slog.New(slog.DiscardHandler))
	m := &Machine{folder: storage.Disk(dir), options: options, shard: shard, reserve: reserve.In(dir), indexes: map[string]*index{}}
	if shard.Peers != nil {
		m.shard.Peers = blamelessPeers{shard.Peers, &m.attempts}
	}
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
	m.attempts.path = m.folder.Path(attemptsName)
	if c == nil {
		return m.save(catalog{Log: log, Folders: map[string]string{}, Keys: keys.Defaults()})
	}
	if c.Log != log {
		return fmt.Errorf("%s belongs to %s, and can be served only as a node of it, on its NATS servers", m.folder, c.Log)
	}
	m.attempts.load()
	m.catalog = *c
	for uid, folder := range c.Folders {
		if err := m.loadIndex(folder); err != nil {
			return fmt.Errorf("index %s: %w", uid, err)
		}
	}
	m.adopt(m.catalog)
	return nil
}

// Current returns the state after the last task that was applied.
func (m *Machine) Current() *State { return m.current.Load() }

// Reserve returns the room that is held back in the machine's folder.
func (m *Machine) Reserve() *reserve.Reserve { return m.reserve }

// Await returns once a task and all before it have been applied.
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
		if ix.lastTask > last.UID {
			last = task.Entry{UID: ix.lastTask, EnqueuedAt: ix.metadata.UpdatedAt}
		}
	}
	for _, early := range m.catalog.Early {
		if early.Tasks.Last() > last.UID {
			last = task.Entry{UID: early.Tasks.Last()}
		}
	}
	return last
}

// save makes a catalog durable, and only then the current one. It may use the
// reserve, since the new file frees the room of the old.
func (m *Machine) save(c catalog) error {
	if m.shard.Peers != nil {
		lastTasks := map[string]uint64{}
		for _, folder := range c.Folders {
			lastTasks[folder] = max(c.LastTasks[folder], m.indexes[folder].lastTask)
		}
		c.LastTasks = lastTasks
	}
	if err := m.reserve.Spend(func() error { return c.write(m.folder) }); err != nil {
		return err
	}
	m.adopt(c)
	return nil
}

// The reserve has room for a second catalog, and this much for urgent tasks. The
// shards of a node share the larger figure.
const reserveForTasks, leastReserveForTasks = 1 << 20, 32 << 10

func (m *Machine) adopt(c catalog) {
	m.catalog, m.saved, m.unsaved = c, c.Applied, 0
	m.reserve.SetSize(int64(c.fileSize + max(reserveForTasks/max(m.shard.Shards, 1), leastReserveForTasks)))
	m.publish()
	m.catalog.Dropped = slices.DeleteFunc(slices.Clone(c.Dropped), func(folder string) bool {
		m.closeIndex(folder)
		return os.RemoveAll(indexPath(string(m.folder), folder)) == nil // or else it is tried again
	})
}

func (m *Machine) publish() {
	c := &m.catalog
	next := &State{
		Applied: c.Applied, Saved: m.saved, Keys: c.Keys, History: slices.Clip(c.History), early: c.Early,
		Indexes: make(map[string]*view.Index, len(c.Folders)), Damaged: len(c.Damaged), Replaced: make(chan struct{}),
	}
	for uid, folder := range c.Folders {
		ix := m.indexes[folder].view(uid)
		ix.Damage = c.Damaged[folder].Cause
		next.Indexes[uid] = ix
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
		err = errors.Join(err, m.indexes[folder].close())
	}
	m.attempts.close()
	return errors.Join(err, m.lock.Release())
}
