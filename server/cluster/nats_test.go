package cluster

import (
	"fmt"
	"io"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	natsd "github.com/nats-io/nats-server/v2/server"
)

const patience = 2 * time.Minute // for what takes moments on a quiet machine

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	for start := time.Now(); !done(); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > patience {
			t.Fatal("gave up waiting until " + what)
		}
	}
}

// A door is a port that stays the test's own while the server behind it comes and
// goes. It can also be shut, as a network can be cut.
type door struct {
	net.Listener
	mu     sync.Mutex
	target string // empty while it is shut
	open   []net.Conn
}

func newDoor(t *testing.T, target string) *door {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	d := &door{Listener: listener, target: target}
	t.Cleanup(func() {
		d.Close()
		d.lead("")
	})
	go func() {
		for near, err := d.Accept(); err == nil; near, err = d.Accept() {
			d.pass(near)
		}
	}()
	return d
}

func (d *door) pass(near net.Conn) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.target == "" {
		near.Close()
		return
	}
	far, err := net.Dial("tcp", d.target)
	if err != nil {
		near.Close()
		return
	}
	d.open = append(d.open, near, far)
	for _, ends := range [][2]net.Conn{{near, far}, {far, near}} {
		go func() {
			_, _ = io.Copy(ends[0], ends[1])
			ends[0].Close()
		}()
	}
}

// lead breaks every connection, and sends new ones to target.
func (d *door) lead(target string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, conn := range d.open {
		conn.Close()
	}
	d.target, d.open = target, nil
}

func (d *door) url() string { return "nats://" + d.Addr().String() }

// A broker is a NATS server in this process.
type broker struct {
	t               *testing.T
	options         natsd.Options
	server          *natsd.Server
	clients, routes *door
}

func newBroker(t *testing.T) *broker {
	options := natsd.Options{Host: "127.0.0.1", Port: -1, JetStream: true, StoreDir: t.TempDir(), NoSigs: true, NoLog: true}
	b := &broker{t: t, options: options, clients: newDoor(t, ""), routes: newDoor(t, "")}
	t.Cleanup(b.stop)
	return b
}

// startBroker starts one whose messages are small, so that much is sent in parts.
func startBroker(t *testing.T) *broker {
	b := newBroker(t)
	b.options.MaxPayload = 16 << 10
	return b.start()
}

func (b *broker) start() *broker {
	var err error
	b.server, err = natsd.NewServer(b.options.Clone())
	check(b.t, err)
	b.server.Start()
	if !b.server.ReadyForConnections(patience) {
		b.t.Fatal("NATS did not start")
	}
	b.clients.lead(b.server.Addr().String())
	if addr := b.server.ClusterAddr(); addr != nil {
		b.routes.lead(addr.String())
	}
	return b
}

// stop cuts the server off first, so that it cannot hand over to another.
func (b *broker) stop() {
	b.clients.lead("")
	b.routes.lead("")
	if b.server != nil {
		b.server.Shutdown()
		b.server.WaitForShutdown()
	}
}

func (b *broker) url() string { return b.clients.url() }

// startBrokers starts a cluster of three, and returns their URLs.
func startBrokers(t *testing.T) (brokers []*broker, urls string) {
	var clients, routes []string
	for range 3 {
		b := newBroker(t)
		brokers, clients, routes = append(brokers, b), append(clients, b.url()), append(routes, b.routes.url())
	}
	for i, b := range brokers {
		b.options.ServerName, b.options.Routes = fmt.Sprint("n", i), natsd.RoutesFromStr(routes[(i+1)%3]+","+routes[(i+2)%3])
		b.options.Cluster = natsd.ClusterOpts{Name: "test", Host: "127.0.0.1", Port: -1, NoAdvertise: true, Advertise: b.routes.Addr().String()}
		b.start()
	}
	eventually(t, "JetStream has a leader", func() bool {
		for _, b := range brokers {
			if len(b.server.JetStreamClusterPeers()) == 3 {
				return true
			}
		}
		return false
	})
	return brokers, strings.Join(clients, ",")
}
