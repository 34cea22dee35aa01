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

// A Handler is the answering end of one session. Its calls never overlap.
type Handler interface {
	Answer(ctx context.Context, request []byte) ([]byte, error)
	Close()
}

// maxSessions bounds what callers that vanish can leave behind.
const maxSessions = 1 << 14

var errExpired = errors.New("the session has expired")

// A Server answers sessions, each in a goroutine of its own.
type Server struct {
	conn        *nats.Conn
	newHandler  func() Handler
	idleTimeout time.Duration
	log         *slog.Logger

	subscription *nats.Subscription
	running      sync.WaitGroup

	mu   sync.Mutex
	open map[string]*serverSession // by subject; nil once the server is closed
}

type serverSession struct {
	inbox chan *nats.Msg
	end   func()

	expiry *time.Timer // starts again with each message
}

// Serve answers at an address. A session ends when its caller closes it, or
// idleTimeout after its last message. A panic ends only its session, and is logged.
func Serve(conn *nats.Conn, address string, idleTimeout time.Duration, log *slog.Logger, newHandler func() Handler) (_ *Server, err error) {
	s := &Server{conn: conn, newHandler: newHandler, idleTimeout: idleTimeout, log: log, open: map[string]*serverSession{}}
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
		open.expiry.Reset(s.idleTimeout)
		select {
		case open.inbox <- m:
		default:
			s.refuse(m, errors.New("the last call has not been answered"))
		}
	case m.Data[0]&flagFirst == 0:
		s.refuse(m, errExpired)
	case s.open == nil || len(s.open) >= maxSessions:
		s.refuse(m, errors.New("the node takes no more sessions"))
	default:
		ctx, end := context.WithCancel(context.Background())
		open = &serverSession{make(chan *nats.Msg, 1), end, time.AfterFunc(s.idleTimeout, end)}
		open.inbox <- m
		s.open[m.Subject] = open
		s.running.Go(func() {
			s.report(bug.Catch(func() error {
				s.serve(ctx, m.Subject, open)
				return nil
			}))
		})
	}
}

func (s *Server) serve(ctx context.Context, subject string, open *serverSession) {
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
	handler := s.newHandler()
	defer handler.Close()
	for request, answer := []byte(nil), []byte(nil); ; {
		var m *nats.Msg
		select {
		case m = <-open.inbox:
		case <-ctx.Done():
			return
		}
		if request = append(request, m.Data[1:]...); m.Data[0]&(flagPart|flagPull) == 0 {
			err := bug.Catch(func() (err error) {
				answer, err = handler.Answer(ctx, request)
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
		reply, answer = nextMessage(s.conn, 0, answer)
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
	reply, _ := nextMessage(s.conn, flagError, []byte(cause.Error()))
	_ = m.Respond(reply)
}

// Close ends every session, and waits until their handlers are closed.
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
