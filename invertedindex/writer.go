package invertedindex

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"sync"
	"syscall"

	"github.com/nearword/nearword/internal/checked"
	"github.com/nearword/nearword/internal/storage"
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
	if err = w.start(); err == nil {
		err = ix.Refresh()
	}
	if err != nil {
		return errors.Join(advise(err), w.close())
	}
	ix.writer = w
	return nil
}

func (w *writer) start() error {
	m, err := readManifest(w.folder)
	if err != nil {
		return err
	}
	names, err := w.folder.List()
	if err != nil {
		return err
	}
	for _, name := range names { // a killed writer may have gone past the manifest's number
		if number, ours := fileNumber(name); ours {
			w.lastFile = max(w.lastFile, number)
		}
	}
	if w.unborn = m == nil || m.Generation == 0; w.unborn {
		return w.writeManifest(&manifest{})
	}
	w.lastFile = max(w.lastFile, m.LastFile)
	return nil
}

// close gives up the lock. If nothing was ever committed it leaves no trace.
func (w *writer) close() error {
	if !w.unborn || w.unsure {
		return w.lock.Release()
	}
	if w.sweep(&manifest{}) && w.folder.Sync() == nil {
		_ = w.folder.Remove(manifestName) // if it stays, it still says that there is no index
	}
	return w.lock.Erase()
}

// reserve returns a new file name, which sweep spares until it is settled.
func (w *writer) reserve(name func(number uint64) string) string {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.lastFile++
	w.unlisted[name(w.lastFile)] = true
	return name(w.lastFile)
}

// settle ends the reservation of files. Unless they may have been committed,
// it removes them.
func (w *writer) settle(names []string, committed bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, name := range names {
		delete(w.unlisted, name)
		if !committed {
			_ = w.folder.Remove(name) // at worst a leftover for the next sweep
		}
	}
}

func (w *writer) reserveSegment() string {
	return w.reserve(func(number uint64) string { return fileName(number, segmentSuffix) })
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
	entry, err := writeChecked(w.folder, name, fill)
	if err != nil {
		return nil, err
	}
	return mapSegment(w.folder, entry)
}

// writeManifest makes m the folder's manifest, durably. All that m names has
// been synced, and the rename is the moment of the commit.
func (w *writer) writeManifest(m *manifest) error {
	w.mu.Lock()
	w.lastFile++
	m.Format, m.LastFile = FormatVersion, w.lastFile
	w.mu.Unlock()
	data, err := m.encode()
	if err != nil {
		return err
	}
	draft := fileName(m.LastFile, draftSuffix)
	if err := storage.WriteFile(w.folder, draft, func(file io.Writer) error {
		_, err := file.Write(data)
		return err
	}); err != nil {
		return err
	}
	if err := w.folder.Sync(); err != nil { // or the rename could outlive the files that it needs
		_ = w.folder.Remove(draft)
		return err
	}
	w.unsure = true
	if err = w.folder.Rename(draft, manifestName); err == nil {
		err = w.folder.Sync()
	}
	w.unsure = err != nil
	return err
}

// sweep removes the files that neither m nor a commit to come needs, and reports
// whether all went. Readers lose nothing: a mapping outlives its file, and where
// the system refuses to remove a mapped file, a later sweep tries again.
func (w *writer) sweep(m *manifest) (clean bool) {
	needed := map[string]bool{}
	for _, entry := range m.Segments {
		needed[entry.Name], needed[entry.Deletions.Name] = true, true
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
