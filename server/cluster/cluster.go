// Package cluster is the server on several machines, which share a NATS JetStream.
//
// Every write goes to one stream. For each shard that it holds, a node runs the
// single server's state machine over all of that stream, and keeps the documents
// whose ids hash to the shard. It reads the other shards from nodes that hold them.
// Order, consensus and durable storage are all JetStream's.
package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/cluster/internal/store"
	"github.com/nearword/nearword/server/internal/api"
	"github.com/nearword/nearword/server/internal/node"
	"github.com/nearword/nearword/server/internal/state"
	"github.com/nearword/nearword/server/internal/task"
)

// A Node is an http.Handler with the API of a server.Server. Close it when it is
// no longer served.
type Node struct {
	api    *api.API
	member *member
	close  func() error
}

// Join makes a node of a data folder, which it creates if need be and locks. The
// first node of a cluster sets up its streams. Join fetches any snapshots that the
// node needs, but does not wait for it to apply the tasks after them.
func Join(ctx context.Context, dir string, options Options) (*Node, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	m := &member{options: options.withDefaults(), dir: dir}
	if err := m.join(ctx); err != nil {
		return nil, errors.Join(err, m.leave())
	}
	return &Node{api.New(m, m.options.Server, nil), m, sync.OnceValue(m.leave)}, nil
}

// ServeHTTP answers one request.
func (n *Node) ServeHTTP(w http.ResponseWriter, r *http.Request) { n.api.ServeHTTP(w, r) }

// Serve answers on a listener, with time-outs, until ctx ends. It then lets the
// requests under way finish, and returns nil.
func (n *Node) Serve(ctx context.Context, listener net.Listener) error {
	return n.api.Serve(ctx, listener)
}

// Close leaves the cluster, and gives up the node's files.
func (n *Node) Close() error { return n.close() }

// A member is a node behind its API.
type member struct {
	options Options
	dir     string
	conn    *nats.Conn
	store   *store.Store
	address string // at which other nodes reach this one

	shards []*shard // those that it holds, in order
	feed   *feed

	undo []func() error // what leave must do, last first
}

// A shard is this node's copy of one shard of every index.
type shard struct {
	number  int
	machine *state.Machine
	runner  *node.Node
	reached task.Entry   // when it was opened
	close   func() error // the machine's, until it has a runner
}

// A data folder names its cluster in the way that a single server's names its log.
const (
	logPrefix   = "cluster "
	joinTimeout = 30 * time.Second
)

func (m *member) join(ctx context.Context) error {
	log, err := state.LogOf(m.dir)
	if err != nil {
		return err
	}
	id, clustered := strings.CutPrefix(log, logPrefix)
	if log != "" && !clustered {
		return fmt.Errorf("%s holds the data of a single server, and belongs to no cluster; a node needs a new folder", m.dir)
	}
	if err := m.reach(ctx, id); err != nil {
		return fmt.Errorf("NATS at %s: %w", hostsOf(m.options.URL), err)
	}
	m.feed, m.address = newFeed(m), m.store.Subject("node."+rand.Text())
	if err := m.openFolder(); err != nil {
		return err
	}
	if err := m.feed.connect(ctx); err != nil {
		return err
	}
	for _, s := range m.shards {
		s.runner = node.Start(cursor{m.feed, s.machine}, s.machine, m.options.Server.Log().With("shard", s.number))
		s.close = s.runner.Close
	}
	m.spawn(m.feed.follow, m.keepUp)
	m.replay(ctx)
	return m.answerPeers()
}

// replay waits until the node knows again of the tasks that it committed before
// a crash, so that no client sees it go back. If that is slow, /ready says so.
func (m *member) replay(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, joinTimeout)
	defer cancel()
	for _, s := range m.shards {
		_ = s.await(ctx, s.reached.UID)
	}
}

func (m *member) reach(ctx context.Context, id string) (err error) {
	if m.conn, err = connect(m.options); err != nil {
		return err
	}
	m.onLeave(m.conn.Close)
	ctx, cancel := context.WithTimeout(ctx, joinTimeout)
	defer cancel()
	o := m.options
	m.store, err = store.Open(ctx, m.conn, store.Config{Name: o.Name, ID: id, Shards: o.Shards, Replicas: o.Replicas, Hold: o.Hold})
	return err
}

// openFolder opens a state in the data folder that takes no tasks, and is there to
// lock it and to name the cluster, and below that one for each shard.
func (m *member) openFolder() error {
	log, engine := logPrefix+m.store.ID, nearword.Options{Logger: m.options.Server.Log()}
	root, err := state.Open(m.dir, log, engine)
	if err != nil {
		return err
	}
	m.undo = append(m.undo, root.Close)
	peers := newPeers(m)
	for number := range m.store.Shards {
		if len(m.options.Hold) > 0 && !slices.Contains(m.options.Hold, number) {
			continue
		}
		s, share := &shard{number: number}, state.Share{Shard: number, Shards: m.store.Shards, Peers: peers}
		if s.machine, err = state.OpenShare(filepath.Join(m.dir, "shards", strconv.Itoa(number)), log, share, engine); err != nil {
			return fmt.Errorf("shard %d: %w", number, err)
		}
		s.reached, s.close, m.shards = s.machine.Reached(), s.machine.Close, append(m.shards, s)
		m.undo = append(m.undo, func() error { return s.close() })
	}
	return os.RemoveAll(m.transfers())
}

// spawn runs jobs until the node leaves.
func (m *member) spawn(jobs ...func(context.Context)) {
	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	for _, job := range jobs {
		running.Go(func() { job(ctx) })
	}
	m.onLeave(func() {
		stop()
		for _, s := range m.shards {
			s.runner.Stop() // a job may be waiting for a shard that waits for a verdict
		}
		running.Wait()
	})
}

func (m *member) onLeave(step func()) {
	m.undo = append(m.undo, func() error {
		step()
		return nil
	})
}

func (m *member) leave() (err error) {
	for _, step := range slices.Backward(m.undo) {
		err = errors.Join(err, step())
	}
	return err
}
