package checked

import (
	"runtime"
	"runtime/debug"

	"github.com/nearword/nearword/internal/bug"
)

// A memoryFault is the panic for an address that the system could not read. A
// nil pointer and an index out of range panic without an address.
type memoryFault interface {
	runtime.Error
	Addr() uintptr
}

// Protect calls read, which reads the mapped file or index at path, and turns a
// panic into an error.
//
// Checksums cannot help when a file shrinks or its disk fails while it is mapped.
// Touching it is then a memory fault, which becomes a DamageError. Any other
// panic says nothing about the disk, and becomes a bug.Error.
func Protect(path string, read func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch value := recover().(type) {
		case nil:
		case memoryFault:
			err = Damagef(path, "a file was cut short while it was open, or its disk failed")
		default:
			err = bug.Recovered(value)
		}
	}()
	return read()
}
