package cluster

import (
	"bytes"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/view"
)

// A question is what one node asks of a shard on another. On the wire it is a line
// of JSON, and then a step of a search or an id.
type question struct {
	Shard   int    `json:"shard"`
	Index   string `json:"index"`
	Version uint64 `json:"version"`

	Kind   questionKind `json:"kind"`
	Offset int          `json:"offset,omitempty"`
	Limit  int          `json:"limit,omitempty"`
	Bytes  int          `json:"bytes,omitempty"` // if set, a list ends once it has this many
}

type questionKind int

const (
	askSearch questionKind = iota
	askGet
	askList
	askStats
)

// An objection is the line of JSON that starts an answer. If it is empty, a step
// of a search or the gob of some contents follows.
type objection struct {
	Ahead    *aheadError          `json:"ahead,omitempty"`
	Query    *nearword.QueryError `json:"query,omitempty"`
	NotFound bool                 `json:"notFound,omitempty"`
}

// contents answer any question but a search.
type contents struct {
	Documents []nearword.Document
	Total     int
	Stats     nearword.Stats
}

// An aheadError says that by the task that a copy has reached, the index has been
// replaced or given other settings.
type aheadError struct{ Applied uint64 }

func (e *aheadError) Error() string {
	return fmt.Sprintf("the index has changed by task %d", e.Applied)
}

func frame[T question | objection](heading T, payload []byte) []byte {
	line, _ := json.Marshal(heading) // cannot fail on these types
	return append(append(line, '\n'), payload...)
}

func unframe[T question | objection](data []byte) (heading T, payload []byte, err error) {
	line, payload, _ := bytes.Cut(data, []byte("\n"))
	err = json.Unmarshal(line, &heading)
	return heading, payload, err
}

// A desk answers the questions of one read about one of this node's shards.
type desk struct {
	node     *node
	session  *query.Session     // of a search
	snapshot *nearword.Snapshot // of any other read
}

// Answer implements relay.Listener.
func (d *desk) Answer(ctx context.Context, request []byte) ([]byte, error) {
	q, payload, err := unframe[question](request)
	if err != nil {
		return nil, err
	}
	answer, err := d.answer(ctx, q, payload)
	o := objection{NotFound: errors.Is(err, nearword.ErrNotFound)}
	if !errors.As(err, &o.Ahead) && !errors.As(err, &o.Query) && !o.NotFound && err != nil {
		return nil, err
	}
	return frame(o, answer), nil
}

func (d *desk) answer(ctx context.Context, q question, payload []byte) ([]byte, error) {
	if q.Kind == askSearch {
		if err := d.open(q); err != nil {
			return nil, err
		}
		return d.session.Answer(ctx, payload)
	}
	found, err := d.read(ctx, q, string(payload))
	if err != nil {
		return nil, err
	}
	var answer bytes.Buffer
	err = gob.NewEncoder(&answer).Encode(found)
	return answer.Bytes(), err
}

// use calls read with the shard's part of the index that a question is about.
func (d *desk) use(q question, read func(*nearword.Index) error) error {
	s := d.node.held(q.Shard)
	if s == nil {
		return fmt.Errorf("the node does not hold shard %d", q.Shard)
	}
	for last := (*view.Index)(nil); ; {
		current := s.machine.Current()
		ix := current.Indexes[q.Index]
		if ix != nil && ix.Reader == nil {
			return &nearword.DamageError{File: fmt.Sprintf("shard %d of %s", q.Shard, q.Index), Cause: ix.Damage}
		}
		if ix == nil || ix.Version != q.Version {
			return &aheadError{current.Applied}
		} else if ix == last {
			return nearword.ErrClosed
		}
		if err := read(ix.Reader.(view.Local).Index); !errors.Is(err, nearword.ErrClosed) {
			return err
		}
		last = ix // which was deleted, or restored from a snapshot
	}
}

// open pins the shard's last commit for the rest of a search.
func (d *desk) open(q question) error {
	if d.session != nil {
		return nil
	}
	return d.use(q, func(ix *nearword.Index) (err error) {
		d.session, err = ix.Session()
		return err
	})
}

// read answers from the commit that was the shard's last at the first question.
func (d *desk) read(ctx context.Context, q question, id string) (found contents, err error) {
	if d.snapshot == nil {
		err := d.use(q, func(ix *nearword.Index) (err error) {
			d.snapshot, err = ix.Snapshot()
			return err
		})
		if err != nil {
			return found, err
		}
	}
	switch q.Kind {
	case askGet:
		found.Documents = make([]nearword.Document, 1)
		found.Documents[0], err = d.snapshot.Get(id)
	case askList:
		found.Total = d.snapshot.Len()
		found.Documents, err = d.list(ctx, q)
	default:
		found.Stats, err = d.snapshot.Stats()
	}
	return found, err
}

func (d *desk) list(ctx context.Context, q question) (docs []nearword.Document, _ error) {
	size := 0
	for doc, err := range d.snapshot.Scan(ctx, q.Offset, q.Limit) {
		if err != nil {
			return nil, err
		}
		docs = append(docs, doc)
		if size += len(doc.JSON); q.Bytes > 0 && size >= q.Bytes {
			break
		}
	}
	return docs, nil
}

func (d *desk) Close() {
	if d.session != nil {
		d.session.Close()
	}
	if d.snapshot != nil {
		d.snapshot.Close()
	}
}
