package invertedindex_test

import (
	"bytes"
	"io/fs"
	"maps"
	"slices"
	"sync"

	"github.com/nearword/nearword/internal/index/storage"
)

// A disk is a storage.Folder that knows what a power cut would leave of it, and
// can fail any call that changes it. It is as unkind as a real one may be: a
// failed write is done in part, what a failed sync was to save is never saved,
// and a closed mapping turns to rubbish.
type disk struct {
	// before, if set, is called ahead of each change, and fails it by returning an error.
	before func(op, name string) error

	mu       sync.Mutex
	visible  map[string]*inode
	durable  map[string]*inode
	unsynced []dirChange
	locked   bool
	mappings int // that are open
}

type inode struct {
	data, synced []byte
	lost         bool // a sync failed
}

// A dirChange gives a file the name to, and takes away the name from. Either may be empty.
type dirChange struct {
	from, to string
	file     *inode
}

func (c dirChange) apply(names map[string]*inode) {
	delete(names, c.from)
	if c.to != "" {
		names[c.to] = c.file
	}
}

// newDisk returns a disk on which the given files are durable.
func newDisk(files map[string][]byte) *disk {
	d := &disk{visible: map[string]*inode{}}
	for name, data := range files {
		d.visible[name] = &inode{data: data, synced: data}
	}
	d.durable = maps.Clone(d.visible)
	return d
}

// files returns what a reader would see now.
func (d *disk) files() map[string][]byte {
	d.mu.Lock()
	defer d.mu.Unlock()
	files := map[string][]byte{}
	for name, file := range d.visible {
		files[name] = file.data
	}
	return files
}

// cut returns the disk as a power cut would leave it now: with the bytes that
// were synced, and those of the folder's unsynced changes that survive.
func (d *disk) cut(survives func(dirChange) bool) *disk {
	d.mu.Lock()
	defer d.mu.Unlock()
	names := maps.Clone(d.durable)
	for _, change := range d.unsynced {
		if survives(change) {
			change.apply(names)
		}
	}
	files := map[string][]byte{}
	for name, file := range names {
		files[name] = file.synced
	}
	return newDisk(files)
}

// call runs act under the lock, with the failure that the test has chosen for it, if any.
func (d *disk) call(op, name string, act func(failure error) error) error {
	var failure error
	if d.before != nil {
		failure = d.before(op, name)
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := act(failure); err != nil {
		return &fs.PathError{Op: op, Path: d.Path(name), Err: err}
	}
	return nil
}

func (d *disk) change(op string, c dirChange) error {
	return d.call(op, c.from+c.to, func(failure error) error {
		switch {
		case failure != nil:
			return failure
		case c.from == "" && d.visible[c.to] != nil:
			return fs.ErrExist
		case c.from != "":
			c.file = d.visible[c.from]
			if c.file == nil {
				return fs.ErrNotExist
			}
		}
		c.apply(d.visible)
		d.unsynced = append(d.unsynced, c)
		return nil
	})
}

func (d *disk) Path(name string) string  { return "disk/" + name }
func (d *disk) List() ([]string, error)  { return slices.Sorted(maps.Keys(d.files())), nil }
func (d *disk) Remove(name string) error { return d.change("remove", dirChange{from: name}) }
func (d *disk) Rename(from, to string) error {
	return d.change("rename", dirChange{from: from, to: to})
}

func (d *disk) Create(name string) (storage.File, error) {
	file := &inode{}
	return diskFile{d, name, file}, d.change("create", dirChange{to: name, file: file})
}

func (d *disk) Sync() error {
	return d.call("sync folder", "", func(failure error) error {
		for _, change := range d.unsynced {
			if failure == nil {
				change.apply(d.durable)
			}
		}
		d.unsynced = nil
		return failure
	})
}

func (d *disk) Read(name string) ([]byte, error) {
	data, ok := d.files()[name]
	if !ok {
		return nil, &fs.PathError{Op: "open", Path: d.Path(name), Err: fs.ErrNotExist}
	}
	return bytes.Clone(data), nil
}

func (d *disk) Map(name string) (storage.Mapping, error) {
	data, err := d.Read(name)
	if err != nil {
		return nil, err
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.mappings++
	return diskMapping{d, data}, nil
}

func (d *disk) Lock(string) (storage.Lock, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.locked {
		return nil, storage.ErrLocked
	}
	d.locked = true
	return diskLock{d}, nil
}

type diskFile struct {
	disk *disk
	name string
	*inode
}

func (f diskFile) Write(p []byte) (n int, err error) {
	err = f.disk.call("write", f.name, func(failure error) error {
		if failure != nil {
			p = p[:len(p)/2]
		}
		f.data = append(f.data, p...)
		return failure
	})
	return len(p), err
}

func (f diskFile) Sync() error {
	return f.disk.call("sync", f.name, func(failure error) error {
		f.lost = f.lost || failure != nil
		if !f.lost {
			f.synced = f.data
		}
		return failure
	})
}

func (f diskFile) Close() error {
	return f.disk.call("close", f.name, func(failure error) error { return failure })
}

type diskMapping struct {
	disk *disk
	data []byte
}

func (m diskMapping) Bytes() []byte { return m.data }

func (m diskMapping) Close() error {
	for i := range m.data {
		m.data[i] = 0xdb
	}
	m.disk.mu.Lock()
	defer m.disk.mu.Unlock()
	m.disk.mappings--
	return nil
}

type diskLock struct{ disk *disk }

func (l diskLock) Erase() error { return l.Release() }

func (l diskLock) Release() error {
	l.disk.mu.Lock()
	defer l.disk.mu.Unlock()
	l.disk.locked = false
	return nil
}
