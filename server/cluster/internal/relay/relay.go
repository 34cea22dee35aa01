// Package relay holds conversations between nodes, over NATS request and reply.
// A conversation is a series of calls of any size, each delivered at most once and
// in order, to a Listener that lives as long as it does.
package relay

import (
	"context"
	"crypto/rand"
	"errors"
	"time"

	"github.com/nats-io/nats.go"
)

// A message's first byte says what it is. The subject names the conversation.
const (
	flagFirst = 1 << iota // it starts the conversation
	flagPart              // the call or the answer goes on in another message
	flagPull              // it asks for the next part of the answer
	flagEnd               // the conversation is over
	flagFault             // the rest is the text of an error
)

// cut returns a message with as much of data as fits, and what is left.
func cut(conn *nats.Conn, flags byte, data []byte) (message, rest []byte) {
	n := min(len(data), int(conn.MaxPayload())-1, 1<<20)
	if n < len(data) {
		flags |= flagPart
	}
	return append(append(make([]byte, 0, n+1), flags), data[:n]...), data[n:]
}

// A Conversation is the calling end. It is for one goroutine at a time.
type Conversation struct {
	conn     *nats.Conn
	subject  string
	patience time.Duration
	started  bool
}

// Dial returns a conversation with the Server at an address. It sends nothing
// yet. Each message must be answered within patience.
func Dial(conn *nats.Conn, address string, patience time.Duration) *Conversation {
	return &Conversation{conn: conn, subject: address + "." + rand.Text(), patience: patience}
}

// Call returns the Listener's answer. After an error only Close is of use.
func (c *Conversation) Call(ctx context.Context, request []byte) (answer []byte, err error) {
	var flags byte
	if !c.started {
		flags, c.started = flagFirst, true
	}
	for {
		var message []byte
		message, request = cut(c.conn, flags, request)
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

func (c *Conversation) exchange(ctx context.Context, message []byte) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, c.patience)
	defer cancel()
	reply, err := c.conn.RequestWithContext(ctx, c.subject, message)
	switch {
	case err != nil:
		return nil, err
	case len(reply.Data) == 0:
		return nil, errors.New("the reply is empty")
	case reply.Data[0]&flagFault != 0:
		return nil, errors.New(string(reply.Data[1:]))
	}
	return reply.Data, nil
}

// Close tells the other end, which otherwise waits for the conversation to expire.
func (c *Conversation) Close() {
	if c.started {
		_ = c.conn.Publish(c.subject, []byte{flagEnd})
	}
}
