// Package invertedindex keeps an index on disk: a manifest that names immutable
// segments, and which of their documents are deleted.
//
// A commit that returned is kept whole, one that did not return is kept whole
// or not at all, and damage is reported instead of served. There is one writer
// at a time, held by a lock file, and any number of readers in any process,
// each on a Snapshot that later commits do not disturb.
//
// Most programs need only package nearword. This one is for those that hold a
// Snapshot across several searches, with package query.
package invertedindex

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"runtime"
	"sync"

	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/internal/index/storage"
)

// Errors to test for with errors.Is.
var (
	ErrNoIndex  = errors.New("no index")
	ErrNotIndex = errors.New("not an index")
	ErrLocked   = errors.New("another writer has the index")
	ErrNewer    = segment.ErrNewer
	ErrNotFound = errors.New("no such document")
	ErrClosed   = errors.New("the index is closed")
)

// A DamageError names a file that does not hold what was written to it.
type DamageError = checked.DamageError

// A BugError is a panic inside Nearword, with its Value and Stack. The call or the
// merge that met it fails, and the process and the last commit are unharmed.
type BugError = bug.Error

// Options tune an open index. None of them changes a result.
type Options struct {
	// MustExist makes Open fail with ErrNoIndex where there is no index.
	// Otherwise the index is empty, and its first commit creates it.
	MustExist bool

	// Threads bounds the goroutines that index and merge. The default is all cores.
	Threads int

	// Memory is the budget in bytes for indexing, and again for a merge. A
	// larger one makes larger segments. The default is 512 MiB.
	Memory int64

	// Logger is told of a background merge that failed. The default is silence;
	// Close returns the failure too.
	Logger *slog.Logger

	// UnlockWhenIdle holds the writer's lock only during a batch or a merge, instead
	// of from the first write until Close. An idle index then holds no file
	// descriptor, so a program can keep thousands open. Another writer may commit
	// in between, and while it has the index, a write fails with ErrLocked.
	UnlockWhenIdle bool
}

const (
	defaultMemory = 512 << 20
	maxMemory     = 16 << 30 // keeps a segment's documents and tokens countable in 32 bits
)

// liveMemory is what a builder or a merge may hold. The other half of the budget
// is left for the garbage collector to work in.
func (o Options) liveMemory() int64 { return o.Memory / 2 }

// An Index is safe for use by many goroutines.
type Index struct {
	folder  storage.Folder
	options Options

	mu      sync.Mutex // guards the three below
	current *Snapshot  // nil once closed
	batch   *Batch     // the one that is open
	closing bool

	loading       sync.Mutex // held while the manifest is read or replaced
	refreshFailed bool       // the last time; loading guards it

	// writeLock is held by a batch from Begin to its end, and by a merge while it
	// is committed.
	writeLock   chan struct{}
	usingFolder bool // its holder counts among the users of the folder's lock
	writer      *writer
	merges      merger
}

// Open opens the index in a folder. It creates and locks nothing until the
// first write.
func Open(dir string, options Options) (*Index, error) {
	if dir == "" {
		return nil, errNoFolder
	}
	return open(storage.Disk(dir), options)
}

// An empty name is most often a variable that was not set, and not a way to
// mean the working folder.
var errNoFolder = errors.New("the index needs a folder, but its name is empty")

// OpenMemory returns an empty index that is gone once it is closed.
func OpenMemory(options Options) (*Index, error) { return open(&storage.Memory{}, options) }

func open(folder storage.Folder, options Options) (*Index, error) {
	if options.Threads < 0 || options.Memory < 0 {
		return nil, errors.New("threads and memory cannot be negative")
	}
	options.Threads = min(cmp.Or(options.Threads, runtime.GOMAXPROCS(0)), 4*runtime.NumCPU())
	options.Memory = min(cmp.Or(options.Memory, defaultMemory), maxMemory)
	options.Logger = cmp.Or(options.Logger, slog.New(slog.DiscardHandler))

	snapshot, err := load(folder, nil)
	if err != nil {
		return nil, err
	}
	if options.MustExist && !snapshot.exists() {
		return nil, noIndex(folder)
	}
	return &Index{
		folder: folder, options: options, current: snapshot, writeLock: make(chan struct{}, 1),
		writer: &writer{folder: folder, unlockWhenIdle: options.UnlockWhenIdle, unlisted: map[string]bool{}},
	}, nil
}

func noIndex(folder storage.Folder) error {
	return fmt.Errorf("there is %w at %s", ErrNoIndex, folder.Path(""))
}

// Snapshot returns the last commit that this Index made or, through Open or
// Refresh, has seen. Release it when done.
func (ix *Index) Snapshot() (*Snapshot, error) {
	ix.mu.Lock()
	defer ix.mu.Unlock()
	if ix.current == nil {
		return nil, ErrClosed
	}
	ix.current.refs.Add(1)
	return ix.current, nil
}

// Refresh picks up what other processes have committed. It opens only the files
// that are new, so calling it often is cheap. If it fails, the commit that was
// seen last stays. So an index whose folder was renamed or removed can still be
// searched, and Refresh fails with ErrNoIndex until an index is there again.
func (ix *Index) Refresh() error {
	ix.loading.Lock()
	defer ix.loading.Unlock()
	old, err := ix.Snapshot()
	if err != nil {
		return err
	}
	defer old.Release()
	shared := old
	if ix.refreshFailed { // files with the old names may since have been restored from a backup
		shared = nil
	}
	snapshot, err := load(ix.folder, shared)
	if err == nil && old.exists() && !snapshot.exists() {
		snapshot.Release()
		err = fmt.Errorf("%w any more; was its folder renamed or removed?", noIndex(ix.folder))
	}
	ix.refreshFailed = err != nil
	if err == nil {
		ix.publish(snapshot)
	}
	return err
}

// publish makes snapshot the current one, or with nil closes the index.
func (ix *Index) publish(snapshot *Snapshot) {
	ix.mu.Lock()
	old := ix.current
	ix.current = snapshot
	ix.mu.Unlock()
	old.Release()
}

func (ix *Index) isClosing() bool {
	ix.mu.Lock()
	defer ix.mu.Unlock()
	return ix.closing
}

// Close rolls back an open batch, finishes the merges that are due and gives up
// the lock. Snapshots stay readable until they are released. If a large index of
// an earlier release is being brought forward, the next write goes on with that.
func (ix *Index) Close() error {
	ix.mu.Lock()
	batch, again := ix.batch, ix.closing
	ix.closing = true
	ix.mu.Unlock()
	if again {
		return nil
	}
	if batch != nil {
		batch.Rollback()
	}
	err := ix.merges.wait()
	ix.merges.working.Lock() // no Compact may write once the lock is given up
	defer ix.merges.working.Unlock()

	ix.writeLock <- struct{}{}
	defer ix.unlockWrites()
	ix.loading.Lock()
	defer ix.loading.Unlock()
	err = errors.Join(err, ix.writer.close())
	ix.publish(nil)
	return err
}
