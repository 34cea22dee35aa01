package store

import (
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/nearword/nearword/server/internal/task"
)

// A Position names a task, and with it the whole history that leads to the task.
//
// A uid alone does not. A stream that loses its end, in a power cut or when a backup
// is restored, gives the same uids to other tasks. But those have other times, and a
// stream changes only at its ends. So if the stream has a task with this uid and time,
// all that came before is the same too. Raft compares logs in this way, with the term
// in place of the time (Ongaro and Ousterhout, 2014, the Log Matching Property).
type Position struct {
	UID   uint64
	Nanos int64 // when the task was enqueued
}

// PositionOf returns the position of a task.
func PositionOf(e task.Entry) Position { return Position{e.UID, e.EnqueuedAt.UnixNano()} }

// A Match says whether a position is in the stream's history.
type Match int

const (
	Unknown   Match = iota // the task has been trimmed, or cannot be read
	Same                   // the stream has the task
	Different              // the stream ends before that uid, or has another task there
)

// Compare looks for a position in the stream. The position before any task is in every history.
func (s *Store) Compare(ctx context.Context, p Position) (Match, error) {
	if p.UID == 0 {
		return Same, nil
	}
	enqueued, err := s.enqueuedAt(ctx, p.UID)
	switch {
	case err == nil && enqueued == p.Nanos:
		return Same, nil
	case err == nil:
		return Different, nil
	case !errors.Is(err, ErrLost):
		return Unknown, err
	}
	span, err := s.Span(ctx)
	if err == nil && p.UID > span.Last {
		return Different, nil
	}
	return Unknown, err
}

func (s *Store) enqueuedAt(ctx context.Context, uid uint64) (nanos int64, _ error) {
	m, err := s.Message(ctx, uid)
	if err != nil {
		return 0, err
	}
	if nanos, ok := m.stamp(); ok {
		return nanos, nil
	}
	entry, err := m.unpack(ctx, false)
	return entry.EnqueuedAt.UnixNano(), err
}

// The message of a task that is kept in an object holds the task's time, so that
// the task can be compared after the object has been trimmed. In format 1 it is empty.
func stampOf(enqueued time.Time) []byte { return strconv.AppendInt(nil, enqueued.UnixNano(), 10) }

func (m Message) stamp() (nanos int64, ok bool) {
	if m.object == inline {
		return 0, false
	}
	nanos, err := strconv.ParseInt(string(m.data), 10, 64)
	return nanos, err == nil
}
