package invertedindex

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/storage"
)

// A writer holds the folder's lock, and makes and removes its files.
type writer struct {
	folder storage.Folder
	lock   storage.Lock

	// unsure is set when a commit failed at a point where it may have happened.
	// Until another succeeds, the disk may hold either manifest, so no file that
	// either names may go.
	unsure bool
	// unborn is set while nothing has ever been committed.
	unborn bool
	// failedSyncs counts the syncs of the folder that failed. The system may have
	// dropped what they were to save, so no file that was made before one, and
	// was not yet committed, may be committed after it.
	failedSyncs atomic.Int64

	mu       sync.Mutex
	lastFile uint64
	unlisted map[string]bool // files being made for a commit to come
}

// latest returns the commit that the next one must build on, and makes ix the
// writer if it is not yet. The caller has the turn.
func (ix *Index) latest() (_ *Snapshot, err error) {
	if ix.writer == nil {
		err = ix.acquire()
	} else if ix.writer.unsure {
		err = ix.Refresh()
	}
	if err != nil {
		return nil, err
	}
	return ix.Snapshot()
}

func (ix *Index) acquire() error {
	if _, err := readManifest(ix.folder); err != nil { // before a lock file is put among someone else's
		return err
	}
	lock, err := ix.folder.Lock(lockName)
	if errors.Is(err, storage.ErrLocked) {
		return fmt.Errorf("%w at %s: try again when it has finished", ErrLocked, ix.folder.Path(""))
	}
	if err != nil {
		return advise(err)
	}
	w := &writer{folder: ix.folder, lock: lock, unlisted: map[string]bool{}}
	err = w.start()
	if err == nil {
		err = ix.Refresh()
	}
	if err != nil {
		return errors.Join(advise(err), w.close())
	}
	ix.writer = w
	return nil
}

// start takes over from the last writer, which may have been killed.
func (w *writer) start() error {
	m, err := readManifest(w.folder)
	if err != nil {
		return err
	}
	m = cmp.Or(m, &manifest{})
	names, err := w.folder.List()
	if err != nil {
		return err
	}
	w.lastFile, w.unborn = m.LastFile, m.Generation == 0
	for _, name := range names {
		// No commit ever named a file past the manifest's number. Such leftovers
		// go at once, as they may be what has filled the disk.
		if number, ours := fileNumber(name); ours && number > m.LastFile {
			w.lastFile = max(w.lastFile, number)
			_ = w.folder.Remove(name) // or else a sweep will
		}
	}
	if !w.unborn {
		// A batch that changes nothing vouches for a commit that may not be durable yet.
		return w.sync()
	}
	draft, err := w.draftManifest(&manifest{})
	if err != nil {
		return err
	}
	return w.install(draft)
}

func (w *writer) sync() error {
	err := w.folder.Sync()
	if err != nil {
		w.failedSyncs.Add(1)
	}
	return err
}

// close gives up the lock. If nothing was ever committed it leaves no trace.
func (w *writer) close() error {
	if !w.unborn || w.unsure {
		return w.lock.Release()
	}
	if w.sweep(&manifest{}) && w.sync() == nil {
		_ = w.folder.Remove(manifestName) // if it stays, it still says that there is no index
	}
	return w.lock.Erase()
}

// reserve returns a new file name, which sweep spares until it is kept or discarded.
func (w *writer) reserve(ending string) string {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.lastFile++
	name := fileName(w.lastFile, ending)
	w.unlisted[name] = true
	return name
}

// keep ends the reservation of files that are about to be committed.
func (w *writer) keep(names []string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, name := range names {
		delete(w.unlisted, name)
	}
}

// discard removes reserved files.
func (w *writer) discard(names []string) {
	for _, name := range names {
		_ = w.folder.Remove(name) // at worst a leftover for the next sweep
	}
	w.keep(names)
}

// writeChecked writes and syncs a checksummed file.
func writeChecked(folder storage.Folder, name string, fill func(io.Writer) error) (fileEntry, error) {
	entry := fileEntry{Name: name}
	err := storage.WriteFile(folder, name, func(file io.Writer) (err error) {
		entry.Identity, err = checked.Write(file, fill)
		return err
	})
	return entry, err
}

// writeSegment writes, syncs and maps a segment.
func (w *writer) writeSegment(name string, fill func(io.Writer) error) (*mapped, error) {
	if _, err := writeChecked(w.folder, name, fill); err != nil {
		return nil, err
	}
	return mapSegment(w.folder, name)
}

// draftManifest writes m under a name of its own, and makes it and all the
// files that it names durable.
func (w *writer) draftManifest(m *manifest) (draft string, err error) {
	w.mu.Lock()
	w.lastFile++
	m.Format, m.LastFile = formatVersion, w.lastFile
	w.mu.Unlock()
	data, err := m.encode()
	if err != nil {
		return "", err
	}
	draft = fileName(m.LastFile, draftSuffix)
	err = storage.WriteFile(w.folder, draft, func(file io.Writer) error {
		_, err := file.Write(data)
		return err
	})
	if err != nil {
		return "", err
	}
	if err := w.sync(); err != nil { // or the rename could outlive the files that it needs
		_ = w.folder.Remove(draft)
		return "", err
	}
	return draft, nil
}

// install makes a draft the manifest, durably. The rename is the moment of the commit.
func (w *writer) install(draft string) error {
	err := w.folder.Rename(draft, manifestName)
	if err == nil {
		err = w.sync()
	}
	w.unsure = err != nil
	return err
}

// sweep removes the files that neither m nor a commit to come needs, and reports
// whether all went. Readers lose nothing: a mapping outlives its file, and where
// the system refuses to remove a mapped file, a later sweep tries again.
func (w *writer) sweep(m *manifest) (clean bool) {
	needed := map[string]bool{}
	for _, name := range m.files() {
		needed[name] = true
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	names, err := w.folder.List()
	clean = err == nil
	for _, name := range names {
		if _, ours := fileNumber(name); ours && !needed[name] && !w.unlisted[name] {
			clean = w.folder.Remove(name) == nil && clean
		}
	}
	return clean
}

// advise adds what to do about the usual reasons why a write fails.
func advise(err error) error {
	switch {
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG):
		return fmt.Errorf("%w; the last commit is whole: free some space and try again", err)
	case errors.Is(err, syscall.EROFS), errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("%w; the last commit is whole: make the folder writable, or choose another", err)
	}
	return err
}
