package cluster

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/nearword/nearword"
)

// A shardRequest is what one node asks of a shard on another. On the wire it is a line
// of JSON, followed by a payload: a step of a search, or a document's id.
type shardRequest struct {
	Shard   int    `json:"shard"`
	Index   string `json:"index"`
	Version uint64 `json:"version"`

	Kind   operation `json:"kind"`
	Offset int       `json:"offset,omitempty"`
	Limit  int       `json:"limit,omitempty"`
	Bytes  int       `json:"bytes,omitempty"` // if set, a list ends once it has this many
}

type operation int

const (
	opSearch operation = iota
	opGet
	opList
	opStats
)

// An errorHeader is the line of JSON that starts a response. It carries the errors that
// the caller must tell apart. If it is empty, a step of a search or the gob of a
// readResult follows. Any other error ends the session, and another replica is tried.
type errorHeader struct {
	Ahead    *aheadError          `json:"ahead,omitempty"`
	Query    *nearword.QueryError `json:"query,omitempty"`
	NotFound bool                 `json:"notFound,omitempty"`
}

// A readResult answers any request except a search.
type readResult struct {
	Documents []nearword.Document
	Total     int
	Stats     nearword.Stats
}

// An aheadError says that the replica has applied more tasks than the caller, and that
// one of them replaced the index or changed its settings.
type aheadError struct{ Applied uint64 }

func (e *aheadError) Error() string {
	return fmt.Sprintf("the index has changed by task %d", e.Applied)
}

func frame[T shardRequest | errorHeader](header T, payload []byte) []byte {
	line, _ := json.Marshal(header) // cannot fail on these types
	return append(append(line, '\n'), payload...)
}

func unframe[T shardRequest | errorHeader](data []byte) (header T, payload []byte, err error) {
	line, payload, _ := bytes.Cut(data, []byte("\n"))
	err = json.Unmarshal(line, &header)
	return header, payload, err
}
