package api

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"time"

	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/server/internal/budget"
	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/params"
)

// A call is one request on its way through a route.
type call struct {
	ctx    context.Context
	w      http.ResponseWriter
	r      *http.Request
	client *client
	turn   turn

	key       *keys.Key // nil if everything is allowed
	uid       string    // of the index in the path
	body      []byte
	mediaType string // of the body, once it has been read

	out    *budget.Buffer // the part of the answer that is made and not yet sent
	stream *stream        // nil unless the answer is sent while it is made

	status         int
	queued, engine time.Duration
}

func (a *API) newCall(w http.ResponseWriter, r *http.Request) *call {
	ctx, cancel := context.WithCancelCause(r.Context())
	return &call{
		ctx: ctx, w: w, r: r, uid: r.PathValue("indexUid"), status: http.StatusOK,
		client: &client{control: http.NewResponseController(w), timeout: a.options.Timeout, cancel: cancel, connection: connectionOf(r)},
	}
}

func (c *call) close() {
	c.client.release()
	c.client.cancel(nil)
}

func (a *API) handler(route route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		c := a.newCall(w, r)
		defer a.record(c, route, time.Now())
		defer c.close()
		switch err := bug.Catch(func() error { return a.perform(c, route) }); {
		case err == nil && c.stream == nil:
			c.send()
		case err != nil && c.stream == nil:
			a.sendError(c, a.explain(c, route, err))
		case err != nil:
			c.status = a.explain(c, route, err).Status
			c.abort()
		}
	})
}

func (a *API) record(c *call, route route, start time.Time) {
	took := time.Since(start)
	a.metrics.observe(route.pattern, c, took)
	if a.log.Enabled(c.ctx, slog.LevelDebug) { // the pattern, since a path may hold a key
		a.log.Debug("request", "route", route.pattern, "index", fmt.Sprintf("%.80s", c.uid), "status", c.status, "took", took, "from", c.r.RemoteAddr)
	}
}

// perform leaves the answer in c.out, unless it is streamed. The body and the turn
// are given up on return, so a client that is slow to read holds only its answer.
func (a *API) perform(c *call, route route) (err error) {
	if err := a.admit(c, route); err != nil {
		return err
	}
	if route.takes&(takesJSON|takesDocuments) != 0 {
		claim := c.client.claim(a.budgets.forBody(route))
		defer claim.Release()
		defer func() { c.body = nil }()
		if err := a.readBody(c, route, claim); err != nil {
			return err
		}
	}
	c.client.working()
	if route.takes&takesWrite != 0 {
		c.out = new(budget.Buffer) // a receipt is small, and must not be refused once its task is saved
	} else {
		c.out = budget.NewBuffer(c.client.claim(a.budgets.answers))
	}
	var answer any
	if route.takes&takesTurn != 0 {
		defer c.turn.leave()
		answer, err = a.handleInTurn(c, route)
	} else {
		answer, err = route.handle(c)
	}
	if err != nil {
		return err
	}
	return a.encode(c, answer)
}

// admit makes the checks that all routes share.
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
		return c.query(nil, "")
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
