package invertedindex

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/nearword/nearword/internal/index/storage"
)

// Two locks guard an index. The write lock orders the batches and merges of one
// Index, which wait for it. The folder's lock keeps out every other Index, in any
// process, which fails at once. It takes a file descriptor, so with
// Options.UnlockWhenIdle it is held only while a batch or a merge is using it.

// lockWrites waits for the write lock.
func (ix *Index) lockWrites(ctx context.Context) error {
	select {
	case ix.writeLock <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (ix *Index) unlockWrites() {
	if ix.usingFolder {
		ix.usingFolder = false
		ix.writer.done()
	}
	<-ix.writeLock
}

// latest returns the commit that the next one must build on. The caller has the
// write lock, and from now until it gives that up, the folder's lock as well.
func (ix *Index) latest() (_ *Snapshot, err error) {
	ix.usingFolder = true
	if locked := ix.writer.use(); !locked {
		err = ix.lockFolder()
	} else if ix.writer.unsure {
		err = ix.Refresh()
	}
	if err != nil {
		return nil, err
	}
	return ix.Snapshot()
}

func (ix *Index) lockFolder() error {
	if err := ix.Refresh(); err != nil { // before a lock file is put among someone else's
		return err
	}
	lock, err := ix.folder.Lock(lockName)
	if errors.Is(err, storage.ErrLocked) {
		return fmt.Errorf("%w at %s: try again when it has finished", ErrLocked, ix.folder.Path(""))
	}
	if err != nil {
		return advise(err)
	}
	w := ix.writer
	w.lock, w.unborn = lock, false
	if err := ix.takeOver(); err != nil {
		return errors.Join(advise(err), w.close())
	}
	return nil
}

// takeOver catches up with the last writer, which may have been killed.
func (ix *Index) takeOver() error {
	if err := ix.Refresh(); err != nil {
		return err
	}
	last, err := ix.Snapshot()
	if err != nil {
		return err
	}
	defer last.Release()
	w, m := ix.writer, &last.manifest
	w.unborn = !last.exists()
	if err := w.removeLeftovers(m); err != nil {
		return err
	}
	switch {
	case w.unborn:
		draft, err := w.draftManifest(&manifest{})
		if err != nil {
			return err
		}
		return w.install(draft)
	case bytes.Equal(m.encoded, w.durable):
		return nil
	}
	// A batch that changes nothing vouches for a commit that may not be durable yet.
	return w.sync()
}

// use counts one more user of the folder's lock, and reports whether it is held.
func (w *writer) use() (locked bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.users++
	return w.lock != nil
}

// done ends what use began. The lock stays while the folder is in a state that
// only this writer knows how to leave.
func (w *writer) done() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.users--
	if w.users == 0 && w.unlockWhenIdle && w.lock != nil && !w.unborn && !w.unsure {
		_ = w.lock.Release() // it closes the file, which ends the lock whatever is reported
		w.lock = nil
	}
}

// close gives up the folder's lock. If nothing was ever committed it leaves no trace.
func (w *writer) close() error {
	w.mu.Lock()
	lock := w.lock
	w.lock = nil
	w.mu.Unlock()
	switch {
	case lock == nil:
		return nil
	case !w.unborn || w.unsure:
		return lock.Release()
	}
	if w.sweep(&manifest{}) && w.sync() == nil {
		_ = w.folder.Remove(manifestName) // if it stays, it still says that there is no index
	}
	return lock.Erase()
}
