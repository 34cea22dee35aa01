package relay

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/nearword/nearword/internal/bug"
)

// A Listener is the answering end of one conversation. Its calls never overlap.
type Listener interface {
	Answer(ctx context.Context, request []byte) ([]byte, error)
	Close()
}

// maxConversations bounds what callers that vanish can leave behind.
const maxConversations = 1 << 14

var errExpired = errors.New("the conversation has expired")

// A Server answers conversations, each in a goroutine of its own.
type Server struct {
	conn     *nats.Conn
	listen   func() Listener
	lifetime time.Duration
	log      *slog.Logger

	subscription *nats.Subscription
	running      sync.WaitGroup

	mu   sync.Mutex
	open map[string]*session // by subject; nil once the server is closed
}

type session struct {
	inbox chan *nats.Msg
	end   func()

	expiry *time.Timer // starts again with each message
}

// Serve answers at an address. A conversation ends when its caller closes it, or
// lifetime after its last message. A panic ends only its conversation, and is logged.
func Serve(conn *nats.Conn, address string, lifetime time.Duration, log *slog.Logger, listen func() Listener) (_ *Server, err error) {
	s := &Server{conn: conn, listen: listen, lifetime: lifetime, log: log, open: map[string]*session{}}
	s.subscription, err = conn.Subscribe(address+".*", s.receive)
	return s, err
}

func (s *Server) receive(m *nats.Msg) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch open := s.open[m.Subject]; {
	case len(m.Data) == 0:
	case m.Data[0]&flagEnd != 0:
		if open != nil {
			open.end()
		}
	case open != nil:
		open.expiry.Reset(s.lifetime)
		select {
		case open.inbox <- m:
		default:
			s.refuse(m, errors.New("the last call has not been answered"))
		}
	case m.Data[0]&flagFirst == 0:
		s.refuse(m, errExpired)
	case s.open == nil || len(s.open) >= maxConversations:
		s.refuse(m, errors.New("the node takes no more conversations"))
	default:
		ctx, end := context.WithCancel(context.Background())
		open = &session{make(chan *nats.Msg, 1), end, time.AfterFunc(s.lifetime, end)}
		open.inbox <- m
		s.open[m.Subject] = open
		s.running.Go(func() {
			s.report(bug.Catch(func() error {
				s.converse(ctx, m.Subject, open)
				return nil
			}))
		})
	}
}

func (s *Server) converse(ctx context.Context, subject string, open *session) {
	defer func() {
		open.end()
		s.mu.Lock()
		open.expiry.Stop()
		delete(s.open, subject)
		s.mu.Unlock()
		if len(open.inbox) > 0 {
			s.refuse(<-open.inbox, errExpired)
		}
	}()
	listener := s.listen()
	defer listener.Close()
	for request, answer := []byte(nil), []byte(nil); ; {
		var m *nats.Msg
		select {
		case m = <-open.inbox:
		case <-ctx.Done():
			return
		}
		if request = append(request, m.Data[1:]...); m.Data[0]&(flagPart|flagPull) == 0 {
			err := bug.Catch(func() (err error) {
				answer, err = listener.Answer(ctx, request)
				return err
			})
			if err != nil {
				s.report(err)
				s.refuse(m, err)
				return
			}
			request = nil
		}
		var reply []byte
		reply, answer = cut(s.conn, 0, answer)
		_ = m.Respond(reply) // or else the caller gives up
	}
}

// report logs a bug here, since only this node has its stack.
func (s *Server) report(err error) {
	if bug.Stack(err) != "" {
		s.log.Error("cannot answer another node", "error", err, bug.Attr(err))
	}
}

func (s *Server) refuse(m *nats.Msg, cause error) {
	reply, _ := cut(s.conn, flagFault, []byte(cause.Error()))
	_ = m.Respond(reply)
}

// Close ends every conversation, and waits until their listeners are closed.
func (s *Server) Close() {
	_ = s.subscription.Unsubscribe() // fails only if the connection is closed
	s.mu.Lock()
	for _, open := range s.open {
		open.end()
	}
	s.open = nil
	s.mu.Unlock()
	s.running.Wait()
}
