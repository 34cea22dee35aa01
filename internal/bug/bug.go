// Package bug turns a panic into an error that says it is a bug and keeps the
// stack. One request or one background job then fails instead of the process,
// and nobody mistakes the failure for bad input or a damaged disk.
package bug

import (
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
)

// An Error is a panic that was recovered. Its message leaves out the stack, so
// that it can be shown to a client. It wraps no other error, even if the panic's
// value is one.
type Error struct {
	Value any    // what was passed to panic
	Stack string // of the goroutine that panicked
}

func (e *Error) Error() string {
	return fmt.Sprintf("this is a bug in Nearword, please report it: panic: %v", e.Value)
}

// Recovered returns the Error for a value that recover returned. Call it in the
// deferred function itself, where the stack still shows what panicked.
func Recovered(value any) *Error { return &Error{Value: value, Stack: string(debug.Stack())} }

// Catch calls job, and returns its error, or an Error if it panics.
func Catch(job func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = Recovered(value)
		}
	}()
	return job()
}

// Stack returns the stack of the Error that err is or wraps, or "" if there is none.
func Stack(err error) string {
	if bug, ok := errors.AsType[*Error](err); ok {
		return bug.Stack
	}
	return ""
}

// Attr returns Stack(err) for a log record. If there is none it returns the empty
// attribute, which handlers leave out, so it can go beside any error:
//
//	logger.Error("merge failed", "error", err, bug.Attr(err))
func Attr(err error) slog.Attr {
	if stack := Stack(err); stack != "" {
		return slog.String("stack", stack)
	}
	return slog.Attr{}
}
