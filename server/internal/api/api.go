// Package api is the HTTP layer. It checks who asks, reads indexes through
// view.Reader, and hands every write to a Backend as a task. It keeps no state
// of its own, so one machine and a cluster answer alike.
package api

import (
	"log/slog"
	"net/http"
	"path"
	"strings"
	"time"

	"github.com/nearword/nearword/server/internal/problem"
)

// An API is an http.Handler. It has no exported fields, since they would be those
// of server.Server.
type API struct {
	backend Backend
	options Options
	log     *slog.Logger
	mux     *http.ServeMux

	keyring         keyring
	work, largeWork *workLimit
	budgets         budgets
	compressors     compressors
	metrics         *metrics
}

// New returns the API of a backend. site, if not nil, is served under /site/.
func New(backend Backend, options Options, site http.Handler) *API {
	options = options.WithDefaults()
	a := &API{backend: backend, options: options, log: options.Logger, mux: http.NewServeMux()}
	a.work = newWorkLimit(options.Concurrency, options.Queue)
	a.largeWork = newWorkLimit(max(options.Concurrency/2, 1), options.Queue)
	a.budgets, a.metrics = newBudgets(options), newMetrics()
	for _, r := range a.routes() {
		a.mux.Handle(r.pattern, a.handler(r))
	}
	a.mountPages(site)
	a.mux.Handle("/", a.handler(route{pattern: "other", takes: takesQuery, handle: a.noRoute}))
	return a
}

// Close closes the backend.
func (a *API) Close() error { return a.backend.Close() }

// ServeHTTP answers a request.
func (a *API) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("X-Content-Type-Options", "nosniff")
	a.setDeadlines(w, r)
	if a.crossOrigin(w, r) {
		return
	}
	escaped := r.URL.EscapedPath()
	bare := strings.TrimSuffix(escaped, "/")
	switch {
	case escaped == "/" || escaped == "":
	case bare != path.Clean("/"+escaped) || bare == "/": // which the mux would redirect
		a.refuse(w, r, problem.NotFound("not_found", "A path must start with a slash, and have no empty, `.` or `..` part."))
		return
	case bare != escaped && r.Method != http.MethodDelete && !strings.HasPrefix(escaped, sitePath):
		// Not for DELETE, where an empty id would come to mean every document.
		r = r.Clone(r.Context())
		r.URL.Path, r.URL.RawPath = strings.TrimSuffix(r.URL.Path, "/"), bare
	}
	a.mux.ServeHTTP(w, r)
}

// setDeadlines bounds a request whose body is never read, or whose answer does not
// go through a client.
func (a *API) setDeadlines(w http.ResponseWriter, r *http.Request) {
	control, deadline := http.NewResponseController(w), time.Now().Add(a.options.Timeout)
	if r.ContentLength != 0 {
		_ = control.SetReadDeadline(deadline)
	}
	if r.ProtoMajor == 1 { // HTTP/2 would end the request at that time, even if nothing is being written
		_ = control.SetWriteDeadline(deadline)
	}
}
