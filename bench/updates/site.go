//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/bench/internal/debian"
	"github.com/nearword/nearword/bench/internal/measure"
	"github.com/nearword/nearword/bench/internal/report"
)

// unchangedSite indexes Python's documentation twice, from its folder and over loopback.
func (b *benchmark) unchangedSite(ctx context.Context) (*report.Table, error) {
	root, err := debian.Unpack(ctx, b.cache, "python3.11-doc")
	if err != nil {
		return nil, err
	}
	folder := filepath.Join(root, "usr/share/doc/python3.11/html")
	files := http.FileServer(http.Dir(folder))
	server, plain := httptest.NewServer(files), httptest.NewServer(unconditional(files))
	defer server.Close()
	defer plain.Close()

	table := report.NewTable("Read from", "CPU seconds, first time", "Again", "Ratio")
	for _, source := range []struct{ name, path string }{
		{"Its folder", folder}, {"A server", server.URL + "/"}, {"A server that never answers 304", plain.URL + "/"},
	} {
		dir := filepath.Join(b.work, source.name)
		first, _, firstErr := timeImport(ctx, dir, source.path)
		again, added, err := timeImport(ctx, dir, source.path)
		if err := errors.Join(firstErr, err); err != nil {
			return nil, err
		}
		if added > 0 {
			return nil, fmt.Errorf("%d documents of %s were indexed again", added, source.path)
		}
		table.Add(source.name, first, again, again/first)
	}
	return table, nil
}

// unconditional makes a handler send every page in full.
func unconditional(h http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.Header.Del("If-Modified-Since")
		h.ServeHTTP(w, r)
	})
}

func timeImport(ctx context.Context, dir, path string) (seconds float64, added int, err error) {
	took := measure.CPU(func() {
		err = withIndex(dir, func(ix *nearword.Index) error {
			outcome, err := ix.Import(ctx, nearword.ImportOptions{}, path)
			added = outcome.Added
			return err
		})
	})
	return took.Seconds(), added, err
}
