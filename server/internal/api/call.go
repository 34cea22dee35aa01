package api

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"time"

	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/params"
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
