package store

import (
	"errors"
	"fmt"
	"strings"

	"github.com/nats-io/nats.go/jetstream"
)

// ErrLost is wrapped by the error for a task or a snapshot that JetStream does not
// have whole. It was trimmed, is damaged, or is missing from a backup that was restored.
var ErrLost = errors.New("it is missing from JetStream, or damaged")

// ErrStreamGone is wrapped by the error for a stream that has been deleted.
var ErrStreamGone = errors.New("is gone from JetStream")

var errReplaced = fmt.Errorf("the stream of tasks %w, and another cluster has its name", ErrStreamGone)

// A FullError says that JetStream has no room for something, which was not stored.
type FullError struct {
	Cause string

	// Refused is set if JetStream itself said so. Otherwise the error was foreseen
	// from the limits that the node knows of.
	Refused bool
}

func (e *FullError) Error() string { return "JetStream's storage is full: " + e.Cause }

func isFull(err error) bool {
	_, full := errors.AsType[*FullError](err)
	return full
}

// The codes of JetStream's errors that the client library has no names for.
const (
	codeAccountFull      jetstream.ErrorCode = 10002
	codeNoPeers          jetstream.ErrorCode = 10005
	codeServerFull       jetstream.ErrorCode = 10023
	codeTooManyStreams   jetstream.ErrorCode = 10027
	codeCannotReserve    jetstream.ErrorCode = 10047
	codeInvalidConfig    jetstream.ErrorCode = 10052
	codeNotClustered     jetstream.ErrorCode = 10074
	codeStoreFailed      jetstream.ErrorCode = 10077
	codeMaxBytesRequired jetstream.ErrorCode = 10113
	codeNoTier           jetstream.ErrorCode = 10120
	codeMaxBytesTooLarge jetstream.ErrorCode = 10122
)

// codeOf returns 0 for an error that is not an answer from JetStream.
func codeOf(err error) jetstream.ErrorCode {
	if answer, ok := errors.AsType[*jetstream.APIError](err); ok {
		return answer.ErrorCode
	}
	return 0
}

// asFull returns the FullError for a message that a stream refused for lack of
// room, and nil for any other error.
func asFull(err error, stream string) *FullError {
	switch code := codeOf(err); {
	case code == codeAccountFull:
		return &FullError{"the account has reached its max_file limit", true}
	case code == codeServerFull:
		return &FullError{"the NATS server has reached its max_file_store limit", true}
	case code == codeStoreFailed && strings.Contains(err.Error(), "maximum"):
		return &FullError{fmt.Sprintf("the stream %s has reached its max_bytes or max_msgs limit", stream), true}
	}
	return nil
}

// cannotReserve reports whether a stream was refused because its MaxBytes do not fit.
func cannotReserve(err error) bool {
	code := codeOf(err)
	return code == codeCannotReserve || code == codeNoPeers && strings.Contains(err.Error(), "insufficient storage")
}
