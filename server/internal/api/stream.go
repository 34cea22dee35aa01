package api

import (
	"context"
	"fmt"
	"io"
	"net/http"

	"github.com/nearword/nearword/server/internal/budget"
)

const (
	// streamAfter is the bytes of an answer that are held before any is sent. Until
	// then, an error can still take the answer's place.
	streamAfter = 256 << 10

	// streamCost is about the bytes that a stream holds beside those: a compressor,
	// and the documents that have been read ahead.
	streamCost = 2 << 20
)

// A stream is an answer that is sent while it is made.
type stream struct {
	wire       io.Writer
	compressor io.WriteCloser // in front of wire, or nil
}

// flush sends the JSON in c.out if there is enough of it. The call then goes at its
// client's pace, so it gives up its turn and its time-out, and the budget for
// answers limits how many streams there are. held is the bytes that the caller keeps
// until the stream ends.
func (a *API) flush(c *call, held int64) error {
	if err := c.out.Err(); err != nil || c.out.Len() < streamAfter {
		return err
	}
	if c.stream == nil {
		if err := c.client.claim(a.budgets.answers).Grow(streamCost + held); err != nil {
			return err
		}
		c.turn.leave()
		encoding := encodingFor(c.r, c.out.Len())
		c.describe(jsonType, encoding)
		c.stream = &stream{wire: c.startAnswer()}
		if encoding != "" {
			c.stream.compressor = a.compressors.open(encoding, c.stream.wire)
		}
	}
	c.client.waiting()
	defer c.client.working()
	return c.stream.send(c.out)
}

func (s *stream) send(out *budget.Buffer) error {
	w := s.wire
	if s.compressor != nil {
		w = s.compressor
	}
	_, err := out.WriteTo(w)
	return clientGone(err)
}

// end sends the last of the answer.
func (s *stream) end(out *budget.Buffer) error {
	if err := s.send(out); err != nil || s.compressor == nil {
		return err
	}
	return clientGone(s.compressor.Close())
}

// clientGone marks the error of a write as no fault of the server's.
func clientGone(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %v", context.Canceled, err)
}

// abort ends a stream that has failed. Its JSON is left open, and the connection is
// broken off without the last chunk, so no client can take the answer for whole.
// net/http's way to ask for that is a panic, which only its own server recovers.
func (c *call) abort() {
	if c.r.Context().Value(http.ServerContextKey) != nil {
		panic(http.ErrAbortHandler)
	}
}
