package invertedindex

import (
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
	folder         storage.Folder
	unlockWhenIdle bool

	// unsure is set when a commit failed at a point where it may have happened.
	// Until another succeeds, the disk may hold either manifest, so no file that
	// either names may go.
	unsure bool
	// unborn is set while nothing has ever been committed.
	unborn bool
	// durable is the manifest that this writer last committed.
	durable []byte
	// failedSyncs counts the syncs of the folder that failed. The system may have
	// dropped what they were to save, so no file that was made before one, and
	// was not yet committed, may be committed after it.
	failedSyncs atomic.Int64

	mu       sync.Mutex
	lock     storage.Lock // nil while it is not held
	users    int          // the batches and merges that need the lock
	lastFile uint64
	unlisted map[string]bool // files being made for a commit to come
}

// removeLeftovers removes the files past the number of m, the last commit. No commit
// ever named them, and they may be what has filled the disk.
func (w *writer) removeLeftovers(m *manifest) error {
	names, err := w.folder.List()
	if err != nil {
		return err
	}
	w.lastFile = max(w.lastFile, m.LastFile)
	for _, name := range names {
		if number, ours := fileNumber(name); ours && number > m.LastFile {
			w.lastFile = max(w.lastFile, number)
			_ = w.folder.Remove(name) // or else a sweep will
		}
	}
	return nil
}

func (w *writer) sync() error {
	err := w.folder.Sync()
	if err != nil {
		w.failedSyncs.Add(1)
	}
	return err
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
	if err := m.encode(); err != nil {
		return "", err
	}
	draft = fileName(m.LastFile, draftSuffix)
	err = storage.WriteFile(w.folder, draft, func(file io.Writer) error {
		_, err := file.Write(m.encoded)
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
