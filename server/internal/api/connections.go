package api

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/nearword/nearword/server/internal/budget"
	"github.com/nearword/nearword/server/internal/problem"
)

const (
	maxConnections = 4096
	maxHeaderBytes = 512 << 10 // room for a query and a filter at their limits, escaped in a URL
)

// These are about what net/http and our own parsers hold, in bytes.
const (
	connectionCost = 32 << 10 // buffers, stacks and a usual header
	usualHeader    = 12 << 10
	headerByteCost = 4
	headerLineCost = 128
)

// Serve answers on a listener until ctx ends, and then gives the requests under
// way until the time-out to finish.
func (a *API) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler: a, ErrorLog: slog.NewLogLogger(a.log.Handler(), slog.LevelWarn),
		ReadHeaderTimeout: a.options.Timeout, IdleTimeout: 2 * time.Minute, MaxHeaderBytes: maxHeaderBytes,
		ConnContext: withConnection, ConnState: followConnection,
	}
	failed := make(chan error, 1)
	// A quarter of the descriptors are left for indexes and the log of tasks.
	go func() { failed <- server.Serve(limitConnections(listener, min(maxConnections, maxOpenFiles()/4*3))) }()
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

// A limitedListener charges connections and their headers to a budget. An idle
// connection counts as stalled, so it makes way for a new one.
type limitedListener struct {
	net.Listener
	budget *budget.Budget
}

func limitConnections(l net.Listener, n int) net.Listener {
	refusal := problem.Unavailable("too_many_requests", "The server has room for %d connections, or fewer with large headers, and that room is in use.", n)
	return limitedListener{l, budget.New(int64(n)*connectionCost, refusal)}
}

func (l limitedListener) Accept() (net.Conn, error) {
	for {
		accepted, err := l.Listener.Accept()
		if _, secure := accepted.(*tls.Conn); secure || err != nil {
			return accepted, err // net/http needs to see that type, to offer HTTP/2
		}
		c := &connection{Conn: accepted, claim: l.budget.Claim(func(error) { accepted.Close() })}
		c.claim.Waiting()
		if c.charge(connectionCost) == nil {
			limitUnsent(accepted)
			return c, nil
		}
	}
}

type connection struct {
	net.Conn
	claim *budget.Claim

	active     atomic.Bool  // a header has been read, and its request is under way
	headerCost atomic.Int64 // of that header, or of the next so far
}

// Read charges a header as it arrives. net/http holds all of it before any handler runs.
func (c *connection) Read(into []byte) (int, error) {
	n, err := c.Conn.Read(into)
	if c.active.Load() {
		return n, err
	}
	cost := int64(n*headerByteCost + bytes.Count(into[:n], []byte("\n"))*headerLineCost)
	if excess := c.headerCost.Add(cost) - usualHeader; excess > 0 {
		if err := c.charge(min(cost, excess)); err != nil {
			return 0, err
		}
	}
	return n, err
}

// charge grows the connection's claim, or else answers 503 and hangs up.
func (c *connection) charge(n int64) error {
	err := c.claim.Grow(n)
	if err != nil {
		const head = "HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\nRetry-After: 1\r\nContent-Type: application/json\r\n"
		body, _ := json.Marshal(problem.As(err)) // cannot fail on this type
		_ = c.SetWriteDeadline(time.Now().Add(100 * time.Millisecond))
		fmt.Fprintf(c, "%sContent-Length: %d\r\n\r\n%s", head, len(body), body)
		c.Close()
	}
	return err
}

func (c *connection) Close() error {
	c.claim.Release()
	return c.Conn.Close()
}

// CloseWrite lets net/http deliver a refusal to a client that is still sending.
func (c *connection) CloseWrite() error {
	if half, ok := c.Conn.(interface{ CloseWrite() error }); ok {
		return half.CloseWrite()
	}
	return nil
}

func followConnection(conn net.Conn, state http.ConnState) {
	c, ok := conn.(*connection)
	if !ok {
		return
	}
	c.active.Store(state == http.StateActive)
	c.claim.Waiting()
	if state == http.StateIdle {
		c.claim.Shrink(max(c.headerCost.Swap(0)-usualHeader, 0))
	}
}

type connectionKey struct{}

func withConnection(ctx context.Context, conn net.Conn) context.Context {
	if c, ok := conn.(*connection); ok {
		return context.WithValue(ctx, connectionKey{}, c.claim)
	}
	return ctx
}

// connectionOf returns the claim of a request's connection, or nil.
func connectionOf(r *http.Request) *budget.Claim {
	claim, _ := r.Context().Value(connectionKey{}).(*budget.Claim)
	return claim
}
