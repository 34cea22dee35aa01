package storage

import (
	"io/fs"
	"maps"
	"path"
	"slices"
	"sync"
)

// Memory is a Folder that lasts as long as the value. Its zero value is empty.
type Memory struct {
	mu     sync.Mutex
	files  map[string]*memoryFile
	locked bool
}

func (m *Memory) Path(name string) string { return path.Join("(memory)", name) }
func (m *Memory) Sync() error             { return nil }

func (m *Memory) List() ([]string, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Sorted(maps.Keys(m.files)), nil
}

func (m *Memory) Read(name string) ([]byte, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	file, ok := m.files[name]
	if !ok {
		return nil, m.pathError("open", name, fs.ErrNotExist)
	}
	return slices.Clip(file.data), nil
}

func (m *Memory) Map(name string) (Mapping, error) {
	data, err := m.Read(name)
	return heapMapping(data), err
}

func (m *Memory) Create(name string) (File, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if _, ok := m.files[name]; ok {
		return nil, m.pathError("create", name, fs.ErrExist)
	}
	if m.files == nil {
		m.files = map[string]*memoryFile{}
	}
	m.files[name] = &memoryFile{folder: m}
	return m.files[name], nil
}

func (m *Memory) Rename(from, to string) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	file, ok := m.files[from]
	if !ok {
		return m.pathError("rename", from, fs.ErrNotExist)
	}
	delete(m.files, from)
	m.files[to] = file
	return nil
}

func (m *Memory) Remove(name string) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if _, ok := m.files[name]; !ok {
		return m.pathError("remove", name, fs.ErrNotExist)
	}
	delete(m.files, name)
	return nil
}

func (m *Memory) Lock(string) (Lock, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.locked {
		return nil, ErrLocked
	}
	m.locked = true
	return memoryLock{m}, nil
}

func (m *Memory) pathError(op, name string, err error) error {
	return &fs.PathError{Op: op, Path: m.Path(name), Err: err}
}

type memoryFile struct {
	folder *Memory
	data   []byte
}

func (f *memoryFile) Write(p []byte) (int, error) {
	f.folder.mu.Lock()
	defer f.folder.mu.Unlock()
	f.data = append(f.data, p...)
	return len(p), nil
}

func (f *memoryFile) Sync() error  { return nil }
func (f *memoryFile) Close() error { return nil }

type memoryLock struct{ folder *Memory }

func (l memoryLock) Erase() error { return l.Release() }

func (l memoryLock) Release() error {
	l.folder.mu.Lock()
	defer l.folder.mu.Unlock()
	l.folder.locked = false
	return nil
}

type heapMapping []byte

func (m heapMapping) Bytes() []byte { return m }
func (m heapMapping) Close() error  { return nil }
