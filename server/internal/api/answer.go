package api

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"strconv"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/jsonline"
	"github.com/nearword/nearword/server/internal/problem"
)

// An encoded answer is sent as it is. Any other is encoded as JSON.
type encoded struct {
	contentType string
	data        []byte
}

const jsonType = "application/json"

// statusClientGone is what logs and metrics show for a request that was given up.
const statusClientGone = 499

// explain turns any error into the answer for it.
func (a *API) explain(c *call, route route, err error) *problem.Error {
	e := problem.As(err)
	switch {
	case e != nil:
	case errors.Is(err, context.Canceled):
		e = problem.New(statusClientGone, "request_canceled", "The client gave up the request.")
	case errors.Is(err, context.DeadlineExceeded):
		e = problem.Unavailable("timeout", "The request was stopped at the time-out of %v.", a.options.Timeout)
	case errors.Is(err, nearword.ErrClosed):
		e = problem.Unavailable("shutting_down", "The server is shutting down.")
	default:
		a.log.Error("request failed", "route", route.pattern, "error", err)
		e = problem.New(http.StatusInternalServerError, "internal", "%v", err)
	}
	switch c.status = cmp.Or(e.Status, http.StatusBadRequest); c.status {
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		c.w.Header().Set("Retry-After", "1")
	case http.StatusUnauthorized:
		c.w.Header().Set("WWW-Authenticate", "Bearer")
	}
	return e
}

func (a *API) encode(c *call, answer any) ([]byte, error) {
	if answer == nil {
		return nil, nil
	}
	ready, ok := answer.(encoded)
	if !ok {
		data, err := jsonline.Append(nil, answer)
		if err != nil {
			return nil, err
		}
		ready = encoded{jsonType, data}
	}
	c.w.Header().Set("Content-Type", ready.contentType)
	return a.gzip.compress(c.w.Header(), c.r, ready.data), nil
}

func (a *API) send(c *call, data []byte) {
	if data != nil {
		c.w.Header().Set("Content-Length", strconv.Itoa(len(data)))
	}
	_ = http.NewResponseController(c.w).SetWriteDeadline(time.Now().Add(a.allowance(len(data))))
	c.w.WriteHeader(c.status)
	_, _ = c.w.Write(data) // fails only if the client has gone
}
