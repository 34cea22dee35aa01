// Package storage is the one door between an index and its files, so that an
// index can live in memory and tests can fail or crash every call.
package storage

import (
	"errors"
	"io"
	"io/fs"
)

// ErrLocked is returned by Lock while someone else holds the lock.
var ErrLocked = errors.New("locked")

// A Folder is a flat set of files. Missing ones give fs.ErrNotExist.
// Creating, renaming and removing are durable only after Sync.
type Folder interface {
	// Path returns the name of a file for messages; "" names the folder.
	Path(name string) string
	// List returns the names of the files, in order.
	List() ([]string, error)
	Read(name string) ([]byte, error)
	// Map gives a file's bytes, which outlive its removal.
	Map(name string) (Mapping, error)
	// Create fails if the file exists.
	Create(name string) (File, error)
	// Rename replaces the file named to, atomically.
	Rename(from, to string) error
	Remove(name string) error
	Sync() error
	// Lock creates the folder if need be and takes the lock in the named file
	// without waiting. The lock does not outlive the process.
	Lock(name string) (Lock, error)
}

// A File is being written. Its bytes are durable only after Sync.
type File interface {
	io.WriteCloser
	Sync() error
}

// A Mapping is a file's bytes, valid until Close.
type Mapping interface {
	io.Closer
	Bytes() []byte
}

// A Lock is held until one of its methods is called.
type Lock interface {
	Release() error
	// Erase also removes the lock's file, and the folder if taking the lock
	// created it and it is empty.
	Erase() error
}

// WriteFile creates a file, fills it by calling write, and syncs it. It leaves
// no file behind if it fails.
func WriteFile(folder Folder, name string, write func(io.Writer) error) error {
	file, err := folder.Create(name)
	if err != nil {
		return err
	}
	err = write(file)
	if err == nil {
		err = file.Sync()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		_ = folder.Remove(name) // at worst a leftover, which the next commit removes
	}
	return err
}

// Replace makes data the content of a file, atomically and durably, by way of a
// draft. A crash may leave the draft behind.
func Replace(folder Folder, name, draft string, data []byte) error {
	if err := folder.Remove(draft); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	err := WriteFile(folder, draft, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	if err == nil {
		err = folder.Rename(draft, name)
	}
	if err == nil {
		err = folder.Sync()
	}
	return err
}
