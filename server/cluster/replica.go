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

// A replica is the one that a read has chosen for a shard. If this node holds it, its
// handler is called directly. Otherwise requests go through a session with another node.
type replica struct {
	target  shardRequest
	address string
	local   *rpcHandler
	remote  *relay.Session
}

// A replicaError is a failure of one replica, so the read may succeed on another.
type replicaError struct {
	address string
	cause   error
}

func (e *replicaError) Error() string {
	return fmt.Sprintf("a replica failed: %v", e.cause)
}

// searcher returns the replica's side of a search.
func (r *replica) searcher() (query.Shard, error) {
	if r.local == nil {
		return r, nil
	}
	err := r.local.open(r.target)
	return r.local.session, err
}

// Answer implements query.Shard.
func (r *replica) Answer(ctx context.Context, step []byte) ([]byte, error) {
	return r.call(ctx, r.target, step)
}

func (r *replica) get(ctx context.Context, id string) (doc nearword.Document, err error) {
	found, err := r.read(ctx, opGet, id, 0, 0)
	if len(found.Documents) > 0 {
		doc = found.Documents[0]
	}
	return doc, err
}

// pageBytes is about the most that one answer to opList holds.
const pageBytes = 128 << 10

func (r *replica) read(ctx context.Context, kind operation, id string, offset, limit int) (found readResult, err error) {
	req := r.target
	req.Kind, req.Offset, req.Limit, req.Bytes = kind, offset, limit, pageBytes
	if r.local != nil {
		return r.local.read(ctx, req, id)
	}
	answer, err := r.call(ctx, req, []byte(id))
	if err == nil {
		err = gob.NewDecoder(bytes.NewReader(answer)).Decode(&found)
	}
	return found, err
}

func (r *replica) call(ctx context.Context, req shardRequest, payload []byte) ([]byte, error) {
	answer, err := r.remote.Call(ctx, frame(req, payload))
	if errors.Is(err, context.DeadlineExceeded) {
		err = errors.New("it did not answer in time")
	}
	var header errorHeader
	if err == nil {
		header, answer, err = unframe[errorHeader](answer)
	}
	switch {
	case err != nil:
		return nil, &replicaError{r.address, fmt.Errorf("shard %d: %w", req.Shard, err)}
	case header.Ahead != nil:
		return nil, header.Ahead
	case header.Query != nil:
		return nil, header.Query
	case header.NotFound:
		return nil, nearword.ErrNotFound
	}
	return answer, nil
}

func (r *replica) close() {
	if r.local != nil {
		r.local.Close()
	} else if r.remote != nil {
		r.remote.Close()
	}
}
