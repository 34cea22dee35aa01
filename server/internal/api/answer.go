package api

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"strconv"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/server/internal/budget"
	"github.com/nearword/nearword/server/internal/jsonline"
	"github.com/nearword/nearword/server/internal/problem"
)

// An encoded answer is sent as it is. Any other is encoded as JSON.
type encoded struct {
	contentType string
	data        []byte
}

// written is the answer of a handler that has written its JSON to call.out.
type written struct{}

const jsonType = "application/json"

// statusClientGone is what logs and metrics show for a request that was given up.
const statusClientGone = 499

// explain turns any error into the answer for it.
func (a *API) explain(c *call, route route, err error) *problem.Error {
	if errors.Is(err, context.Canceled) {
		err = cmp.Or(context.Cause(c.ctx), err) // a time-out or an eviction cancels too
	}
	switch e := problem.As(err); {
	case bug.Stack(err) != "": // whatever else the error is, it must reach the log
	case e != nil:
		return e
	case errors.Is(err, context.Canceled):
		return problem.New(statusClientGone, "request_canceled", "The client gave up the request.")
	case errors.Is(err, context.DeadlineExceeded):
		return problem.Unavailable("timeout", "The request was stopped at the time-out of %v.", a.options.Timeout)
	case errors.Is(err, nearword.ErrClosed):
		return problem.Unavailable("shutting_down", "The server is shutting down.")
	}
	a.log.Error("request failed", "route", route.pattern, "error", err, bug.Attr(err))
	return problem.New(http.StatusInternalServerError, "internal", "%v", err)
}

// encode puts a handler's answer in c.out as it will travel, or ends its stream.
func (a *API) encode(c *call, answer any) error {
	contentType := jsonType
	switch answer := answer.(type) {
	case nil:
		return nil
	case written:
	case encoded:
		contentType = answer.contentType
		c.out.Write(answer.data)
	default:
		if err := jsonline.Write(c.out, answer); err != nil {
			return err
		}
	}
	if err := c.out.Err(); err != nil {
		return err
	}
	if c.stream != nil {
		c.client.waiting()
		return c.stream.end(c.out)
	}
	encoding := encodingFor(c.r, c.out.Len())
	if encoding != "" {
		// This is done before sending, so that a slow client holds fewer bytes and no compressor.
		plain := c.out
		c.out = plain.Sibling()
		w := a.compressors.open(encoding, c.out)
		_, err := plain.WriteTo(w)
		if err := errors.Join(err, w.Close()); err != nil {
			return err
		}
	}
	c.describe(contentType, encoding)
	c.w.Header().Set("Content-Length", strconv.FormatInt(c.out.Len(), 10))
	return nil
}

func (c *call) describe(contentType, encoding string) {
	header := c.w.Header()
	header.Set("Content-Type", contentType)
	header.Add("Vary", "Accept-Encoding")
	if encoding != "" {
		header.Set("Content-Encoding", encoding)
	}
}

// send writes c.out. If that fails, the client has gone or has been cut off, and
// can tell from the Content-Length.
func (c *call) send() {
	w := c.startAnswer()
	if _, err := c.out.WriteTo(w); err != nil {
		c.status = statusClientGone
		_ = c.client.control.SetWriteDeadline(time.Now())
	}
}

func (c *call) startAnswer() *pacedWriter {
	c.client.waiting()
	w := c.client.writer(c.w)
	w.WriteHeader(c.status)
	return w
}

// sendError drops what was made of an answer, and sends e in its place.
func (a *API) sendError(c *call, e *problem.Error) {
	evicted := c.client.release()
	if unread := c.r.ContentLength != 0 && c.mediaType == ""; c.r.ProtoMajor == 1 && (unread || evicted) {
		// To keep the connection, net/http would wait for the rest of the body before it answered.
		c.w.Header().Set("Connection", "close")
		_ = c.client.control.SetReadDeadline(time.Now().Add(time.Second))
	}
	switch c.status = cmp.Or(e.Status, http.StatusBadRequest); c.status {
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		c.w.Header().Set("Retry-After", "1")
	case http.StatusUnauthorized:
		c.w.Header().Set("WWW-Authenticate", "Bearer")
	}
	c.out = new(budget.Buffer)
	_ = a.encode(c, e) // cannot fail on this type, and without a budget
	c.send()
}
