package cluster

import (
	"bytes"
	"context"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/nats-io/nats.go"

	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/server"
	"github.com/nearword/nearword/server/cluster/internal/relay"
)

type logBuffer struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (l *logBuffer) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(p)
}

// awaitBug waits for a line that reports a bug, with a stack that goes through a function.
func (l *logBuffer) awaitBug(t *testing.T, function string) {
	t.Helper()
	eventually(t, "the log has a stack with "+function, func() bool {
		l.mu.Lock()
		defer l.mu.Unlock()
		for line := range strings.Lines(l.text.String()) {
			if _, stack, _ := strings.Cut(line, "stack="); strings.Contains(line, "bug in Nearword") && strings.Contains(stack, function) {
				return true
			}
		}
		return false
	})
}

func brokenJob()              { panic("a job") }
func brokenHandler(*nats.Msg) { panic("a handler") }

type brokenRPCHandler struct{}

func (brokenRPCHandler) Answer(context.Context, []byte) ([]byte, error) { panic("an answer") }
func (brokenRPCHandler) Close()                                         { panic("a close") }

func TestAPanicIsLoggedAsABug(t *testing.T) {
	t.Parallel()
	var log logBuffer
	public := join(t, Options{URL: startBroker(t).url(), Server: server.Options{Logger: slog.New(slog.NewTextHandler(&log, nil))}})
	n := public.node

	var mended, restarted atomic.Bool
	n.spawn(func(context.Context) {
		if !mended.Load() {
			brokenJob()
		}
		restarted.Store(true)
	})
	log.awaitBug(t, "brokenJob")
	public.await("GET /health", http.StatusServiceUnavailable, "")
	mended.Store(true)
	eventually(t, "the job has started again", restarted.Load)

	check(t, n.subscribe("broken", brokenHandler))
	check(t, n.conn.Publish("broken", nil))
	log.awaitBug(t, "brokenHandler")

	workers, _ := newWorkGroup(t.Context())
	workers.Go(func() error {
		brokenJob()
		return nil
	})
	if err := workers.Wait(); !strings.Contains(bug.Stack(err), "brokenJob") {
		t.Errorf("a group gives %v", err)
	}

	listening, err := relay.Serve(n.conn, "listener", patience, n.log, func() relay.Handler { return brokenRPCHandler{} })
	check(t, err)
	defer listening.Close()
	if _, err := relay.Dial(n.conn, "listener", patience).Call(t.Context(), nil); !errorHas(err, "bug in Nearword") {
		t.Errorf("the caller got %v", err)
	}
	log.awaitBug(t, "brokenRPCHandler.Answer")
	log.awaitBug(t, "brokenRPCHandler.Close")
	public.finish(public.write(fill))
}
