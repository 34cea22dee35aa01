// Package server answers Meilisearch's HTTP API from Nearword indexes, and serves
// a search page and a search box for them.
//
// [Open] gives a server that keeps many indexes in a folder and takes writes, and
// [ReadOnly] one for a single index that something else writes. Package cluster
// gives one that shares its indexes with other machines. Each is an http.Handler,
// which can be mounted under a prefix with http.StripPrefix.
package server

import (
	"context"
	"errors"
	"net"
	"net/http"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/index/storage"
	"github.com/nearword/nearword/server/internal/api"
	"github.com/nearword/nearword/server/internal/journal"
	"github.com/nearword/nearword/server/internal/readonly"
	"github.com/nearword/nearword/server/internal/runner"
	"github.com/nearword/nearword/server/internal/site"
	"github.com/nearword/nearword/server/internal/state"
)

// A Server is an http.Handler. Close it when it is no longer served.
type Server api.API // not a struct around one, so that package cluster can make it too

// ErrNotData is wrapped by Open's error for a folder that holds something else.
var ErrNotData = state.ErrForeign

// Open returns a server whose indexes, tasks and keys are in a folder, which it
// creates if need be and locks. A write is on the disk before it is acknowledged,
// and is applied once, in order, whenever the process is killed.
func Open(dir string, options Options) (*Server, error) {
	o := api.Options(options).WithDefaults()
	machine, err := state.Open(dir, "local", nearword.Options{Logger: o.Logger})
	if err != nil {
		return nil, err
	}
	tasks, err := journal.Open(storage.Disk(dir), machine.Current().Saved, machine.Reached().UID)
	if err != nil {
		return nil, errors.Join(err, machine.Close())
	}
	return (*Server)(api.New(runner.Start(tasks, machine, o.Logger), o, nil)), nil
}

// A Source is the index of a read-only server.
type Source struct {
	// Index is listed as "default". It stays open when the server is closed.
	Index *nearword.Index

	// Alias is another uid that it answers to.
	Alias string

	// Folder, if set, has the files that were imported. They are served under
	// /site/, so that the url of a hit can be followed, along with the style sheets,
	// images and fonts that they refer to. Hidden files never are.
	Folder string
}

// ReadOnly returns a server for one index, in which every field can be filtered,
// counted and sorted. It picks up what any process commits.
func ReadOnly(source Source, options Options) (_ *Server, err error) {
	var files http.Handler
	if source.Folder != "" {
		if files, err = site.New(source.Index, source.Folder); err != nil {
			return nil, err
		}
	}
	o := api.Options(options).WithDefaults()
	backend, err := readonly.New(source.Index, source.Alias, o.Logger)
	if err != nil {
		return nil, err
	}
	return (*Server)(api.New(backend, o, files)), nil
}

// ServeHTTP answers one request.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { (*api.API)(s).ServeHTTP(w, r) }

// Serve answers on a listener, with time-outs, until ctx ends. It then lets the
// requests under way finish, and returns nil.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	return (*api.API)(s).Serve(ctx, listener)
}

// Close stops the server's own work and gives up its files. Tasks that are still
// waiting are applied when the folder is next opened.
func (s *Server) Close() error { return (*api.API)(s).Close() }
