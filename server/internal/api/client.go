package api

import (
	"context"
	"io"
	"net/http"
	"sync"
	"time"

	"github.com/nearword/nearword/server/internal/budget"
)

const (
	slowestRate = 16 << 10 // bytes a second, once the time-out has passed
	pieceSize   = 64 << 10 // bytes that must move to count as progress
)

// A client is the far end of one request. All waiting for it goes through here, so
// that it can end: when the client stalls, or when a budget needs its memory back.
//
// Deadlines do nothing where the server that we are mounted in has none.
type client struct {
	control    *http.ResponseController
	timeout    time.Duration
	cancel     context.CancelCauseFunc // of the request
	connection *budget.Claim           // nil unless the connection came through Serve
	claims     []*budget.Claim

	mu        sync.Mutex
	evicted   error
	interrupt func(time.Time) error // sets the deadline of the read or write under way
}

// claim returns an empty claim that lasts until release.
func (c *client) claim(b *budget.Budget) *budget.Claim {
	claim := b.Claim(c.evict)
	c.claims = append(c.claims, claim)
	return claim
}

// release gives back all that the request holds, and reports whether some of it was
// taken before. The client can then be sent an error.
func (c *client) release() (evicted bool) {
	for _, claim := range c.claims {
		claim.Release()
	}
	evicted = c.evicted != nil // no lock is needed, now that nothing can evict
	c.claims, c.evicted = nil, nil
	return evicted
}

// evict ends the request, from the goroutine of another.
func (c *client) evict(cause error) {
	c.cancel(cause)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.evicted = cause
	if c.interrupt != nil {
		_ = c.interrupt(time.Now())
	}
}

// waiting tells the budgets that the next move is the client's, and working that it is ours.
func (c *client) waiting() { c.tell((*budget.Claim).Waiting) }
func (c *client) working() { c.tell((*budget.Claim).Working) }

func (c *client) tell(news func(*budget.Claim)) {
	if c.connection != nil {
		news(c.connection)
	}
	for _, claim := range c.claims {
		news(claim)
	}
}

// interruptWith sets the means by which evict can end a wait, or nil after the wait.
// It returns the cause if the request has been evicted.
func (c *client) interruptWith(setDeadline func(time.Time) error) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.interrupt = setDeadline
	return c.evicted
}

// A transfer is the bytes that move one way between a client and the server.
type transfer struct {
	client      *client
	setDeadline func(time.Time) error
	moved       int64
	waited      time.Duration
}

// move makes one read or write, which fails if the client stalls or falls behind.
func (t *transfer) move(readOrWrite func([]byte) (int, error), data []byte) (int, error) {
	c, start := t.client, time.Now()
	earned := time.Duration(t.moved/(slowestRate/1000)) * time.Millisecond
	_ = t.setDeadline(start.Add(c.timeout - max(t.waited-earned, 0)))
	defer c.interruptWith(nil)
	if err := c.interruptWith(t.setDeadline); err != nil {
		return 0, err
	}
	n, err := readOrWrite(data)
	if t.moved%pieceSize+int64(n) >= pieceSize {
		c.waiting()
	}
	t.moved += int64(n)
	t.waited += time.Since(start)
	return n, err
}

// A pacedReader reads a request's body.
type pacedReader struct {
	transfer
	body io.Reader
}

func (c *client) reader(body io.Reader) *pacedReader {
	return &pacedReader{transfer{client: c, setDeadline: c.control.SetReadDeadline}, body}
}

func (p *pacedReader) Read(into []byte) (int, error) { return p.move(p.body.Read, into) }

// A pacedWriter writes an answer in pieces, each with a deadline of its own.
type pacedWriter struct {
	transfer
	http.ResponseWriter
}

func (c *client) writer(w http.ResponseWriter) *pacedWriter {
	return &pacedWriter{transfer{client: c, setDeadline: c.control.SetWriteDeadline}, w}
}

func (p *pacedWriter) Write(data []byte) (written int, err error) {
	for written < len(data) && err == nil {
		var n int
		n, err = p.move(p.ResponseWriter.Write, data[written:min(written+pieceSize, len(data))])
		written += n
	}
	return written, err
}

// WriteHeader renews the deadline, for an answer that has no body.
func (p *pacedWriter) WriteHeader(status int) {
	_ = p.setDeadline(time.Now().Add(p.client.timeout))
	p.ResponseWriter.WriteHeader(status)
}
