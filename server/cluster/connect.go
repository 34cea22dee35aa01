package cluster

import (
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
)

// connect fails at once if no server takes the node, but from then on the
// client reconnects for as long as it takes.
func connect(o Options) (*nats.Conn, error) {
	log := o.Server.Logger
	options := []nats.Option{
		nats.Name("nearword"), nats.Timeout(5 * time.Second), nats.PingInterval(2 * time.Second), nats.MaxPingsOutstanding(3),
		nats.MaxReconnects(-1), nats.ReconnectWait(250 * time.Millisecond), nats.IgnoreAuthErrorAbort(), nats.NoCallbacksAfterClientClose(),
		nats.ReconnectBufSize(-1), // a write that was refused must not be sent later
		nats.FlusherTimeout(5 * time.Second),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) { log.Warn("cut off from NATS", "error", err) }),
		nats.ReconnectHandler(func(conn *nats.Conn) { log.Info("connected to NATS again", "server", conn.ConnectedAddr()) }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { log.Warn("NATS reports a fault", "error", err) }),
		nats.UserInfo(o.User, o.Password), nats.Token(o.Token),
	}
	if o.Credentials != "" {
		options = append(options, nats.UserCredentials(o.Credentials))
	}
	if o.TLS != nil {
		options = append(options, nats.Secure(o.TLS))
	}
	conn, err := nats.Connect(o.URL, options...)
	if _, malformed := errors.AsType[*url.Error](err); malformed { // whose text would quote a password
		return nil, errors.New("the URL must be like nats://host:4222, with any special character of a password escaped")
	}
	switch {
	case errors.Is(err, nats.ErrAuthorization):
		return nil, fmt.Errorf("it refused the credentials, or needs some: %w", err)
	case errors.Is(err, nats.ErrNoServers), errors.Is(err, io.EOF):
		return nil, fmt.Errorf("it cannot be reached (%w); is 'nats-server -js' running there?", err)
	case errors.Is(err, os.ErrDeadlineExceeded), errors.Is(err, nats.ErrNoInfoReceived):
		return nil, fmt.Errorf("it does not answer as NATS (%w); is that the port for its clients, usually 4222?", err)
	}
	if _, untrusted := errors.AsType[x509.UnknownAuthorityError](err); untrusted {
		return nil, fmt.Errorf("its certificate is not trusted (%w); give the authority that signed it, as --nats-ca does", err)
	}
	return conn, err
}

// hostsOf returns a list of URLs without their credentials.
func hostsOf(urls string) string {
	hosts := strings.Split(urls, ",")
	for i, host := range hosts {
		hosts[i] = host[strings.LastIndexByte(host, '@')+1:]
	}
	return strings.Join(hosts, ",")
}
