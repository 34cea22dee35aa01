package relay

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	natsd "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

const payload = 1024

// A doubler answers with the request twice.
type doubler struct{ closed chan struct{} }

func (d doubler) Close() { d.closed <- struct{}{} }

func (doubler) Answer(_ context.Context, request []byte) ([]byte, error) {
	if string(request) == "fail" {
		return nil, errors.New("as asked")
	}
	return bytes.Repeat(request, 2), nil
}

func dial(t *testing.T, idleTimeout time.Duration) (_ *Session, closed chan struct{}) {
	broker, err := natsd.NewServer(&natsd.Options{DontListen: true, MaxPayload: payload, NoSigs: true, NoLog: true})
	if err != nil {
		t.Fatal(err)
	}
	broker.Start()
	t.Cleanup(broker.Shutdown)
	conn, err := nats.Connect("", nats.InProcessServer(broker), nats.Timeout(time.Minute))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(conn.Close)
	closed = make(chan struct{}, 1)
	server, err := Serve(conn, "here", idleTimeout, slog.New(slog.DiscardHandler), func() Handler { return doubler{closed} })
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	return Dial(conn, "here", time.Minute), closed
}

func TestCallsOfAnySize(t *testing.T) {
	c, closed := dial(t, time.Hour)
	for _, size := range []int{3 * payload, 0, 1, payload / 2, payload - 2, payload - 1, payload, 2*payload - 2, 50 * payload} {
		request := make([]byte, size)
		_, _ = rand.NewChaCha8([32]byte{}).Read(request)
		if answer, err := c.Call(t.Context(), request); err != nil || !bytes.Equal(answer, bytes.Repeat(request, 2)) {
			t.Fatalf("%d bytes are answered with %d, %v", size, len(answer), err)
		}
	}
	c.Close()
	<-closed
}

func TestAnErrorEndsASession(t *testing.T) {
	c, closed := dial(t, time.Hour)
	if _, err := c.Call(t.Context(), []byte("fail")); err == nil || err.Error() != "as asked" {
		t.Errorf("got %v", err)
	}
	<-closed
}

func TestASessionExpires(t *testing.T) {
	c, closed := dial(t, 20*time.Millisecond)
	_, _ = c.Call(t.Context(), nil) // which may be too late already
	<-closed
	if _, err := c.Call(t.Context(), nil); err == nil || !strings.Contains(err.Error(), "expired") {
		t.Errorf("got %v", err)
	}
}
