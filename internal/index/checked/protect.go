package checked

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// Protect calls read, which reads mapped files of the named index, and turns a
// fault into an error. Checksums cannot help when a file shrinks or its disk
// fails while it is mapped, nor when a file was forged with checksums to match.
func Protect(index string, read func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case runtime.Error:
			err = fmt.Errorf("reading %s failed; check the index for damage: %w", index, fault)
		default:
			panic(fault)
		}
	}()
	return read()
}
