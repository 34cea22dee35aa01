// Package readhook lets an import steer a corpus.Reader, so that the reader skips
// what the index already has. The hooks travel in the context of one call of
// Documents, as those of net/http/httptrace do, and so add nothing to the public API.
package readhook

import "context"

// Hooks are called by one goroutine, in the order in which files and pages are
// listed. Any of them may be nil.
type Hooks struct {
	// Unchanged is asked before a file is opened. If it returns true, the file is not read.
	Unchanged func(source, fingerprint string) bool

	// Known returns the fingerprint that the index's documents of a URL came with,
	// or "". A page that still matches it, or that the server now refuses, is passed
	// to Unchanged without being parsed, and is not read whatever the answer.
	Known func(url string) (fingerprint string)

	// Omitted is told why the crawler does not index a URL that it has come across.
	Omitted func(url, reason string)
}

// BehindLogin is the reason for omitting a page that asks its visitors to log in.
const BehindLogin = "redirects to a login page"

type contextKey struct{}

// With returns a context that carries hooks.
func With(ctx context.Context, hooks Hooks) context.Context {
	return context.WithValue(ctx, contextKey{}, hooks)
}

// From returns the hooks of a context. None is nil: those that were not set have
// the reader read everything.
func From(ctx context.Context) Hooks {
	hooks, _ := ctx.Value(contextKey{}).(Hooks)
	if hooks.Unchanged == nil {
		hooks.Unchanged = func(string, string) bool { return false }
	}
	if hooks.Known == nil {
		hooks.Known = func(string) string { return "" }
	}
	if hooks.Omitted == nil {
		hooks.Omitted = func(string, string) {}
	}
	return hooks
}
