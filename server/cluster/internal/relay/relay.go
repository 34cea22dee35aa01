// Package relay is RPC with sessions, over NATS request and reply. A session is a series
// of calls to one Handler, which lives as long as the session does.
//
// A call or an answer may be larger than a NATS message, and is then sent in parts. The
// caller sends one message at a time and waits for its reply, and never sends one again.
// So calls arrive in order and at most once, and no sequence numbers are needed. If a
// message is lost, the session ends with an error.
package relay

import (
	"context"
	"crypto/rand"
	"errors"
	"time"

	"github.com/nats-io/nats.go"
)

// A message's first byte says what it is. The subject names the session.
const (
	flagFirst = 1 << iota // it starts the session
	flagPart              // the call or the answer goes on in another message
	flagPull              // it asks for the next part of the answer
	flagEnd               // the session is over
	flagError             // the rest is the text of an error
)

// nextMessage returns a message with as much of data as fits, and what is left.
func nextMessage(conn *nats.Conn, flags byte, data []byte) (message, rest []byte) {
	n := min(len(data), int(conn.MaxPayload())-1, 1<<20)
	if n < len(data) {
		flags |= flagPart
	}
	return append(append(make([]byte, 0, n+1), flags), data[:n]...), data[n:]
}

// A Session is the calling end. It is for one goroutine at a time.
type Session struct {
	conn    *nats.Conn
	subject string
	timeout time.Duration
	started bool
}

// Dial returns a session with the Server at an address. It sends nothing
// yet. Each message must be answered within timeout.
func Dial(conn *nats.Conn, address string, timeout time.Duration) *Session {
	return &Session{conn: conn, subject: address + "." + rand.Text(), timeout: timeout}
}

// Call returns the Handler's answer. After an error only Close is of use.
func (c *Session) Call(ctx context.Context, request []byte) (answer []byte, err error) {
	var flags byte
	if !c.started {
		flags, c.started = flagFirst, true
	}
	for {
		var message []byte
		message, request = nextMessage(c.conn, flags, request)
		reply, err := c.exchange(ctx, message)
		if err != nil {
			return nil, err
		}
		switch answer = append(answer, reply[1:]...); {
		case len(request) > 0:
			flags = 0
		case reply[0]&flagPart != 0:
			flags = flagPull
		default:
			return answer, nil
		}
	}
}

func (c *Session) exchange(ctx context.Context, message []byte) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	reply, err := c.conn.RequestWithContext(ctx, c.subject, message)
	switch {
	case err != nil:
		return nil, err
	case len(reply.Data) == 0:
		return nil, errors.New("the reply is empty")
	case reply.Data[0]&flagError != 0:
		return nil, errors.New(string(reply.Data[1:]))
	}
	return reply.Data, nil
}

// Close tells the other end, which otherwise waits for the session to expire.
func (c *Session) Close() {
	if c.started {
		_ = c.conn.Publish(c.subject, []byte{flagEnd})
	}
}
