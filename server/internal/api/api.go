// Package api is the HTTP layer. It checks who asks, reads indexes through
// view.Reader, and hands every write to a Backend as a task. It keeps no state
// of its own, so one machine and a cluster answer alike.
package api

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/task"
	"github.com/nearword/nearword/server/internal/view"
)

// A Backend is what stands behind the API. Nothing that it returns is changed
// afterwards, by it or by the API.
type Backend interface {
	// Index returns nil if there is none. Indexes are in the order of their uids.
	Index(uid string) *view.Index
	Indexes() []*view.Index

	// Keys returns the keys, the oldest first.
	Keys() []keys.Key

	// Submit returns once the task is durable, and Wait once it is applied.
	Submit(ctx context.Context, t task.Task) (task.Entry, error)
	Wait(ctx context.Context, uid uint64) (task.Record, error)

	// Tasks returns the tasks that are waiting or remembered, the oldest first.
	Tasks() []task.Record
	Task(uid uint64) (task.Record, bool)

	Status() Status
}

// Status is how a Backend is doing.
type Status struct {
	ReadOnly bool
	Applied  uint64 // the last task that was applied
	Waiting  int    // tasks that are durable and not yet applied
	Fault    error  // why they cannot be, for now

	// These are for a log that is on other machines.
	CutOff  bool          // it cannot be reached, so Waiting may be too low
	Silence time.Duration // since it last answered
	Joining bool          // tasks from before the start are still waiting
}

// Options configure a server. The zero value works.
type Options struct {
	// MasterKey, if set, must come with every request to the API, or else a key
	// made from it. Without one, anybody can read, and only programs on this
	// machine can write.
	MasterKey string

	// TrustWrites accepts writes from anybody when there is no master key. It is
	// for a program that mounts the server behind checks of its own.
	TrustWrites bool

	// Origins are the sites whose pages may read answers, such as
	// "https://example.com". By default all may.
	Origins []string

	// EscapeHTML is the default of a search's escapeHTML.
	EscapeHTML bool

	// MaxBody limits a body of documents, once decompressed; 256 MiB by default.
	MaxBody int64

	// Timeout limits a search, and how long a client may stall; 30 s by default.
	Timeout time.Duration

	// Concurrency is how many reads run at once, by default two for each core,
	// and Queue how many more may wait, by default 1,024.
	Concurrency, Queue int

	// Logger is told of faults, and at its debug level of every request and
	// task. By default nothing is logged.
	Logger *slog.Logger
}

// Log returns the logger, which is never nil.
func (o Options) Log() *slog.Logger { return cmp.Or(o.Logger, slog.New(slog.DiscardHandler)) }

// An API is an http.Handler.
type API struct {
	backend Backend
	options Options
	log     *slog.Logger
	mux     *http.ServeMux

	keyring keyring
	work    *workLimit
	bodies  budget
	gzip    compressor
	metrics *metrics
}

// New returns the API of a backend. site, if not nil, is served under /site/.
func New(backend Backend, options Options, site http.Handler) *API {
	options.MaxBody = cmp.Or(max(options.MaxBody, 0), 256<<20)
	options.Timeout = cmp.Or(max(options.Timeout, 0), 30*time.Second)
	a := &API{backend: backend, options: options, log: options.Log(), mux: http.NewServeMux()}
	a.work, a.metrics = newWorkLimit(options.Concurrency, options.Queue), newMetrics()
	a.bodies.left.Store(max(2*options.MaxBody, 64*maxSmallBody))
	for _, r := range a.routes() {
		a.mux.Handle(r.pattern, a.handler(r))
	}
	a.mountPages(site)
	a.mux.Handle("/", a.handler(route{pattern: "other", takes: takesQuery, handle: a.noRoute}))
	return a
}

// Serve answers on a listener until ctx ends, and then gives the requests under
// way until the time-out to finish.
func (a *API) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler: a, ErrorLog: slog.NewLogLogger(a.log.Handler(), slog.LevelWarn),
		ReadHeaderTimeout: a.options.Timeout, IdleTimeout: 2 * time.Minute, MaxHeaderBytes: 512 << 10,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return errors.Join(err, server.Close())
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), a.options.Timeout)
	defer cancel()
	if server.Shutdown(grace) != nil {
		a.log.Warn("cut off requests that were still running", "after", a.options.Timeout)
		return server.Close()
	}
	return nil
}
