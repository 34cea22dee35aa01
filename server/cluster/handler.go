package cluster

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/view"
)

// An rpcHandler answers the requests of one read from one of this node's shards. It pins
// a commit at the first request, so that all its responses come from the same state.
type rpcHandler struct {
	node     *node
	session  *query.Session     // of a search
	snapshot *nearword.Snapshot // of any other read
}

// Answer implements relay.Handler.
func (h *rpcHandler) Answer(ctx context.Context, data []byte) ([]byte, error) {
	req, payload, err := unframe[shardRequest](data)
	if err != nil {
		return nil, err
	}
	answer, err := h.answer(ctx, req, payload)
	header := errorHeader{NotFound: errors.Is(err, nearword.ErrNotFound)}
	header.Ahead, _ = errors.AsType[*aheadError](err)
	header.Query, _ = errors.AsType[*nearword.QueryError](err)
	if err != nil && header == (errorHeader{}) {
		return nil, err
	}
	return frame(header, answer), nil
}

func (h *rpcHandler) answer(ctx context.Context, req shardRequest, payload []byte) ([]byte, error) {
	if req.Kind == opSearch {
		if err := h.open(req); err != nil {
			return nil, err
		}
		return h.session.Answer(ctx, payload)
	}
	found, err := h.read(ctx, req, string(payload))
	if err != nil {
		return nil, err
	}
	var answer bytes.Buffer
	err = gob.NewEncoder(&answer).Encode(found)
	return answer.Bytes(), err
}

// withIndex calls read with the shard's part of the index that a request names. If that
// part is closed meanwhile, withIndex looks it up again.
func (h *rpcHandler) withIndex(req shardRequest, read func(*nearword.Index) error) error {
	s := h.node.held(req.Shard)
	if s == nil {
		return fmt.Errorf("the node does not hold shard %d", req.Shard)
	}
	for last := (*view.Index)(nil); ; {
		current := s.machine.Current()
		ix := current.Indexes[req.Index]
		if ix != nil && ix.Reader == nil {
			return &nearword.DamageError{File: fmt.Sprintf("shard %d of %s", req.Shard, req.Index), Cause: ix.Damage}
		}
		if ix == nil || ix.Version != req.Version {
			return &aheadError{current.Applied}
		} else if ix == last {
			return nearword.ErrClosed
		}
		if err := read(ix.Reader.(view.Local).Index); !errors.Is(err, nearword.ErrClosed) {
			return err
		}
		last = ix // it was deleted, or replaced from a snapshot
	}
}

// open pins the shard's last commit for the rest of a search.
func (h *rpcHandler) open(req shardRequest) error {
	if h.session != nil {
		return nil
	}
	return h.withIndex(req, func(ix *nearword.Index) (err error) {
		h.session, err = ix.Session()
		return err
	})
}

// read answers a request that is not a search.
func (h *rpcHandler) read(ctx context.Context, req shardRequest, id string) (found readResult, err error) {
	if h.snapshot == nil {
		err := h.withIndex(req, func(ix *nearword.Index) (err error) {
			h.snapshot, err = ix.Snapshot()
			return err
		})
		if err != nil {
			return found, err
		}
	}
	switch req.Kind {
	case opGet:
		found.Documents = make([]nearword.Document, 1)
		found.Documents[0], err = h.snapshot.Get(id)
	case opList:
		found.Total = h.snapshot.Len()
		found.Documents, err = h.list(ctx, req)
	default:
		found.Stats, err = h.snapshot.Stats()
	}
	return found, err
}

func (h *rpcHandler) list(ctx context.Context, req shardRequest) (docs []nearword.Document, _ error) {
	size := 0
	for doc, err := range h.snapshot.Scan(ctx, req.Offset, req.Limit) {
		if err != nil {
			return nil, err
		}
		docs = append(docs, doc)
		if size += len(doc.JSON); req.Bytes > 0 && size >= req.Bytes {
			break
		}
	}
	return docs, nil
}

func (h *rpcHandler) Close() {
	if h.session != nil {
		h.session.Close()
	}
	if h.snapshot != nil {
		h.snapshot.Close()
	}
}
