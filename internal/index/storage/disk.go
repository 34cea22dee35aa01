package storage

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/edsrzf/mmap-go"
	"github.com/gofrs/flock"
)

// Disk is the Folder at a path of the operating system.
type Disk string

func (d Disk) Path(name string) string { return filepath.Join(string(d), name) }

func (d Disk) List() ([]string, error) {
	entries, err := os.ReadDir(string(d))
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names, err
}

func (d Disk) Read(name string) ([]byte, error) { return os.ReadFile(d.Path(name)) }
func (d Disk) Rename(from, to string) error     { return os.Rename(d.Path(from), d.Path(to)) }
func (d Disk) Remove(name string) error         { return os.Remove(d.Path(name)) }

func (d Disk) Create(name string) (File, error) {
	file, err := os.OpenFile(d.Path(name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	return file, nil
}

func (d Disk) Sync() error {
	if runtime.GOOS == "windows" {
		return nil // a folder cannot be synced there; NTFS journals its entries
	}
	dir, err := os.Open(string(d))
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}

func (d Disk) Map(name string) (Mapping, error) {
	file, err := os.Open(d.Path(name))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() == 0 {
		return heapMapping(nil), nil // an empty file cannot be mapped
	}
	data, err := mmap.Map(file, mmap.RDONLY, 0)
	if err != nil {
		return nil, &fs.PathError{Op: "map", Path: file.Name(), Err: err}
	}
	return &diskMapping{data}, nil
}

type diskMapping struct{ data mmap.MMap }

func (m *diskMapping) Bytes() []byte { return m.data }
func (m *diskMapping) Close() error  { return m.data.Unmap() }

func (d Disk) Lock(name string) (Lock, error) {
	created, err := makeFolder(filepath.Clean(string(d)))
	if err != nil {
		return nil, err
	}
	file := flock.New(d.Path(name), flock.SetPermissions(0o666))
	held, err := file.TryLock()
	if err != nil {
		return nil, err
	}
	if !held {
		return nil, ErrLocked
	}
	// A lock on a file that its last holder has just erased would exclude nobody.
	locked, lockedErr := file.Stat()
	current, currentErr := os.Stat(file.Path())
	if lockedErr != nil || currentErr != nil || !os.SameFile(locked, current) {
		return nil, errors.Join(ErrLocked, file.Unlock())
	}
	return &diskLock{file, created}, nil
}

// makeFolder creates dir and its parents durably, and lists those that were
// missing, the deepest first.
func makeFolder(dir string) (created []string, err error) {
	parent := filepath.Dir(dir)
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) || parent == dir {
		return nil, err
	}
	created, err = makeFolder(parent)
	if err != nil {
		return nil, err
	}
	if err := os.Mkdir(dir, 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return nil, err
	}
	if err := Disk(parent).Sync(); err != nil {
		return nil, fmt.Errorf("creating %s: %w", dir, err)
	}
	return append([]string{dir}, created...), nil
}

type diskLock struct {
	file    *flock.Flock
	created []string
}

func (l *diskLock) Release() error { return l.file.Unlock() }

func (l *diskLock) Erase() error {
	removed := os.Remove(l.file.Path()) == nil
	err := l.Release()
	if !removed && runtime.GOOS == "windows" { // which removes no open file
		_ = os.Remove(l.file.Path())
	}
	for _, dir := range l.created {
		_ = os.Remove(dir) // fails, rightly, if someone has put a file there
	}
	return err
}
