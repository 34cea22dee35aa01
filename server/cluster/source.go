package cluster

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/cluster/internal/relay"
)

// A source is the copy of one shard that a read has chosen. It is at this node's
// own desk, or else at the far end of a conversation.
type source struct {
	about   question
	address string
	desk    *desk
	far     *relay.Conversation
}

// A copyError is a failure of one copy, for which another may make up.
type copyError struct {
	address string
	cause   error
}

func (e *copyError) Error() string {
	return fmt.Sprintf("a copy failed: %v", e.cause)
}

// searcher returns the source's side of a search.
func (s *source) searcher() (query.Shard, error) {
	if s.desk == nil {
		return s, nil
	}
	err := s.desk.open(s.about)
	return s.desk.session, err
}

// Answer implements query.Shard.
func (s *source) Answer(ctx context.Context, step []byte) ([]byte, error) {
	return s.call(ctx, s.about, step)
}

func (s *source) get(ctx context.Context, id string) (doc nearword.Document, err error) {
	found, err := s.read(ctx, askGet, id, 0, 0)
	if len(found.Documents) > 0 {
		doc = found.Documents[0]
	}
	return doc, err
}

// pageBytes is about the most that one answer to askList holds.
const pageBytes = 128 << 10

func (s *source) read(ctx context.Context, kind questionKind, id string, offset, limit int) (found contents, err error) {
	q := s.about
	q.Kind, q.Offset, q.Limit, q.Bytes = kind, offset, limit, pageBytes
	if s.desk != nil {
		return s.desk.read(ctx, q, id)
	}
	answer, err := s.call(ctx, q, []byte(id))
	if err == nil {
		err = gob.NewDecoder(bytes.NewReader(answer)).Decode(&found)
	}
	return found, err
}

func (s *source) call(ctx context.Context, q question, payload []byte) ([]byte, error) {
	answer, err := s.far.Call(ctx, frame(q, payload))
	if errors.Is(err, context.DeadlineExceeded) {
		err = errors.New("it did not answer in time")
	}
	var o objection
	if err == nil {
		o, answer, err = unframe[objection](answer)
	}
	switch {
	case err != nil:
		return nil, &copyError{s.address, fmt.Errorf("shard %d: %w", q.Shard, err)}
	case o.Ahead != nil:
		return nil, o.Ahead
	case o.Query != nil:
		return nil, o.Query
	case o.NotFound:
		return nil, nearword.ErrNotFound
	}
	return answer, nil
}

func (s *source) close() {
	if s.desk != nil {
		s.desk.Close()
	} else if s.far != nil {
		s.far.Close()
	}
}
