// Package reserve holds back some room on a disk, in a file of filler. When the disk
// is full the file is given up, so that the small writes which get an operator out
// of trouble still succeed.
package reserve

import (
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"syscall"
	"time"
)

// FileName is the name of the reserve's file.
const FileName = "server.reserve"

const probeName = "server.probe"

// A Reserve is safe for use by many goroutines.
type Reserve struct {
	dir string

	mu         sync.Mutex
	want, have int64

	probedAt time.Time
	probeErr error
}

// In returns the reserve of a folder. Its file is made by the first Fill.
func In(dir string) *Reserve { return &Reserve{dir: dir} }

// IsFull reports whether an error says that there is no room for a write.
func IsFull(err error) bool {
	const windowsDiskFull = syscall.Errno(112)
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || errors.Is(err, syscall.EFBIG) ||
		runtime.GOOS == "windows" && errors.Is(err, windowsDiskFull)
}

// SetSize says how many bytes the next Fill must hold back.
func (r *Reserve) SetSize(size int64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.want = size
}

// Fill makes the reserve whole, and costs nothing if it is. An ordinary write calls
// it first and stops at an error, so that it never uses room that belongs here.
func (r *Reserve) Fill() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.fill()
}

func (r *Reserve) fill() error {
	if r.have >= r.want {
		return nil
	}
	file, err := os.OpenFile(filepath.Join(r.dir, FileName), os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	size, err := file.Seek(0, io.SeekEnd)
	if err == nil {
		err = writeFiller(file, r.want-size)
	}
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	r.have = max(size, r.want)
	return nil
}

// writeFiller writes random bytes, since a file system may compress zeros to nothing.
// A limit on the size of one file is no error: it does not say that the disk is full.
func writeFiller(file *os.File, size int64) error {
	_, err := io.Copy(file, io.LimitReader(rand.NewChaCha8([32]byte{}), size))
	if errors.Is(err, syscall.EFBIG) {
		return nil
	}
	return err
}

// Spend calls write. If the disk is full, it gives up the reserve, calls write again,
// and takes back whatever room is left.
func (r *Reserve) Spend(write func() error) error {
	err := write()
	if !IsFull(err) {
		return err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	_ = os.Truncate(filepath.Join(r.dir, FileName), 0) // if this fails, so will write
	r.have = 0
	// A write that was already under way may take the room, until it fails too.
	const attempts, pause = 4, 50 * time.Millisecond
	err = write()
	for i := 1; i < attempts && IsFull(err); i++ {
		time.Sleep(pause)
		err = write()
	}
	_ = r.fill() // it stays short until the operator has made room
	return err
}

// Probe fills the reserve and tries a small write beside it, and so says why an
// ordinary write to the folder would fail.
func (r *Reserve) Probe() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.probedAt, r.probeErr = time.Now(), r.probe()
	return r.probeErr
}

// Health is Probe for frequent callers. A good answer may be a second old.
func (r *Reserve) Health() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if time.Since(r.probedAt) >= time.Second || r.have < r.want || r.probeErr != nil {
		r.probedAt, r.probeErr = time.Now(), r.probe()
	}
	return r.probeErr
}

func (r *Reserve) probe() error {
	const size = 16 << 10
	if err := r.fill(); err != nil {
		return err
	}
	file, err := os.Create(filepath.Join(r.dir, probeName))
	if err != nil {
		return err
	}
	return errors.Join(writeFiller(file, size), file.Close(), os.Remove(file.Name()))
}
