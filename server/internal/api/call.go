package api

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/view"
)

// A call is one request on its way through a route.
type call struct {
	ctx context.Context
	w   http.ResponseWriter
	r   *http.Request

	key       *keys.Key // nil if everything is allowed
	uid       string    // of the index in the path
	body      []byte
	mediaType string
	charged   int64 // to the budget for bodies

	status         int
	queued, engine time.Duration
}

// An encoded answer is sent as it is. Any other is encoded as JSON.
type encoded struct {
	contentType string
	data        []byte
}

const jsonType = "application/json"

func (a *API) handler(route route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		start := time.Now()
		c := &call{ctx: r.Context(), w: w, r: r, uid: r.PathValue("indexUid"), status: http.StatusOK}
		data, err := a.perform(c, route)
		if err != nil {
			data, _ = a.encode(c, a.explain(c, route, err)) // cannot fail on this type
		}
		a.send(c, data)
		took := time.Since(start)
		a.metrics.observe(route.pattern, c, took)
		if a.log.Enabled(c.ctx, slog.LevelDebug) { // the pattern, since a path may hold a key
			a.log.Debug("request", "route", route.pattern, "index", fmt.Sprintf("%.80s", c.uid), "status", c.status, "took", took, "from", r.RemoteAddr)
		}
	})
}

// perform returns the bytes of the answer. It holds on to nothing while a slow
// client takes them.
func (a *API) perform(c *call, route route) (_ []byte, err error) {
	defer func() {
		a.bodies.give(c.charged)
		if cause := recover(); cause != nil {
			a.log.Error("panic", "route", route.pattern, "cause", cause, "stack", string(debug.Stack()))
			err = fmt.Errorf("a fault in Nearword: %v", cause)
		}
	}()
	if err := a.admit(c, route); err != nil {
		return nil, err
	}
	if route.takes&takesTurn != 0 {
		if c.queued, err = a.work.enter(c.ctx, a.options.Timeout); err != nil {
			return nil, err
		}
		defer a.work.leave()
		var cancel func()
		c.ctx, cancel = context.WithTimeout(c.ctx, a.options.Timeout)
		defer cancel()
	}
	answer, err := route.handle(c)
	if err != nil {
		return nil, err
	}
	return a.encode(c, answer)
}

// admit makes the checks that all routes share, and then reads the body.
func (a *API) admit(c *call, route route) error {
	if err := a.authorize(c, route.action); err != nil {
		return err
	}
	if c.uid != "" {
		if err := c.reach(c.uid); err != nil {
			return err
		}
	}
	if route.takes&takesWrite != 0 {
		if err := a.checkWriter(c.r); err != nil {
			return err
		}
	}
	if route.takes&takesQuery == 0 {
		if err := c.query(nil, ""); err != nil {
			return err
		}
	}
	switch {
	case route.takes&takesDocuments != 0:
		return a.readBody(c, a.options.MaxBody, jsonType, "application/x-ndjson", "text/csv")
	case route.takes&takesJSON != 0:
		return a.readBody(c, min(a.options.MaxBody, maxSmallBody), jsonType)
	}
	return nil
}

func (c *call) query(set params.Set, prefix string) error {
	if c.r.URL.RawQuery == "" {
		return nil
	}
	return set.Query(c.r.URL.RawQuery, prefix)
}

// read takes the values of a route that has them in its body if it has one, and
// otherwise in its query string.
func (c *call) read(set params.Set, prefix string) error {
	if c.body != nil {
		return set.JSON(c.body, prefix)
	}
	return c.query(set, prefix)
}

// useIndex calls use with an index, and again if that was replaced under it.
func useIndex[T any](a *API, c *call, uid string, use func(*view.Index) (T, error)) (result T, err error) {
	var last *view.Index
	for {
		ix := a.backend.Index(uid)
		if ix == nil {
			return result, problem.NoIndex(uid)
		} else if ix == last {
			return result, err
		}
		timed := *ix
		timed.Reader, last = timedReader{ix.Reader, &c.engine}, ix
		if result, err = use(&timed); !errors.Is(err, nearword.ErrClosed) {
			return result, err
		}
	}
}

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
		var buffer bytes.Buffer
		encoder := json.NewEncoder(&buffer)
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(answer); err != nil {
			return nil, err
		}
		ready = encoded{jsonType, buffer.Bytes()}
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

// A listing is one page of a list.
type listing[T any] struct {
	Results []T `json:"results"`
	Offset  int `json:"offset"`
	Limit   int `json:"limit"`
	Total   int `json:"total"`
}

const defaultLimit = 20

// pageOf returns the part of a list that the query string asks for.
func pageOf[T any](c *call, prefix string, all []T) (listing[T], error) {
	page := listing[T]{Limit: defaultLimit, Total: len(all)}
	err := c.query(params.Set{"offset": &page.Offset, "limit": &page.Limit}, prefix)
	page.Results = append([]T{}, all[min(page.Offset, len(all)):min(page.Offset+page.Limit, len(all))]...)
	return page, err
}
