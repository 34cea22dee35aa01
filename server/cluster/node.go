package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server"
	"github.com/nearword/nearword/server/cluster/internal/store"
	"github.com/nearword/nearword/server/internal/api"
	"github.com/nearword/nearword/server/internal/runner"
	"github.com/nearword/nearword/server/internal/state"
	"github.com/nearword/nearword/server/internal/task"
)

// A node is the api.Backend of one machine.
type node struct {
	options Options
	log     *slog.Logger
	dir     string
	conn    *nats.Conn
	store   *store.Store
	address string // at which other nodes reach this one

	shards    []*shard // those that it holds, in order
	feed      *feed
	peers     *peers
	admission *admission
	compactor *compactor

	lastPanic atomic.Pointer[jobPanic]
	conflict  atomic.Pointer[error] // what an audit has found

	cleanups []func() error // what leave must do, last first
	close    func() error   // leaves once
}

// A shard is this node's replica of one shard of every index.
type shard struct {
	number  int
	machine *state.Machine
	runner  *runner.Runner
	reached task.Entry   // its last task when it was opened
	close   func() error // closes the machine, or the runner once there is one
}

// A data folder records the name of its log. For a node, that is logPrefix and the cluster's ID.
const (
	logPrefix   = "cluster "
	joinTimeout = 30 * time.Second
)

func start(ctx context.Context, dir string, options Options) (*node, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	options = options.withDefaults()
	n := &node{options: options, log: options.Server.Logger, dir: dir}
	n.close = sync.OnceValue(n.leave)
	if err := n.join(ctx); err != nil {
		return nil, errors.Join(err, n.Close())
	}
	return n, nil
}

func (n *node) server() *server.Server {
	return (*server.Server)(api.New(n, api.Options(n.options.Server), nil))
}

func (n *node) Close() error { return n.close() }

func (n *node) join(ctx context.Context) error {
	log, err := state.LogOf(n.dir)
	if err != nil {
		return err
	}
	id, clustered := strings.CutPrefix(log, logPrefix)
	if log != "" && !clustered {
		return fmt.Errorf("%s holds the data of a single server, and belongs to no cluster; a node needs a new folder", n.dir)
	}
	if err := n.openStore(ctx, id); err != nil {
		return fmt.Errorf("NATS at %s: %w", hostsOf(n.options.URL), err)
	}
	n.address = n.store.Subject("node." + rand.Text())
	n.feed, n.admission, n.compactor = newFeed(n), newAdmission(n), newCompactor(n)
	if err := n.openFolder(); err != nil {
		return err
	}
	if err := n.feed.connect(ctx); err != nil {
		return err
	}
	if err := n.auditBeforeReplay(ctx); err != nil {
		return err
	}
	for _, s := range n.shards {
		s.runner = runner.Start(cursor{n.feed, s.machine}, s.machine, n.log.With("shard", s.number))
		s.close = s.runner.Close
	}
	_ = n.admission.review(ctx) // if this fails, watch tries again
	n.spawn(n.feed.follow, n.admission.watch, n.compactor.run)
	n.replay(ctx)
	return n.answerPeers()
}

// replay waits until the node has replayed the tasks that it committed before a crash,
// so that no client sees its state go back. If that takes too long, /ready says so.
func (n *node) replay(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, joinTimeout)
	defer cancel()
	for _, s := range n.shards {
		_ = s.machine.Await(ctx, s.reached.UID)
	}
}

func (n *node) openStore(ctx context.Context, id string) (err error) {
	if n.conn, err = connect(n.options); err != nil {
		return err
	}
	n.onLeave(n.conn.Close)
	ctx, cancel := context.WithTimeout(ctx, joinTimeout)
	defer cancel()
	o := n.options
	n.store, err = store.Open(ctx, n.conn, store.Config{Name: o.Name, ID: id, Shards: o.Shards, Replicas: o.Replicas, Hold: o.Hold})
	return err
}

// openFolder opens a state machine for each shard, in a folder of its own. The data folder
// itself holds one more, which takes no tasks. It only locks the folder and names the cluster.
func (n *node) openFolder() error {
	log, engine := logPrefix+n.store.ID, nearword.Options{Logger: n.log}
	root, err := state.Open(n.dir, log, engine)
	if err != nil {
		return err
	}
	n.cleanups = append(n.cleanups, root.Close)
	n.peers = newPeers(n)
	for number := range n.store.Shards {
		if len(n.options.Hold) > 0 && !slices.Contains(n.options.Hold, number) {
			continue
		}
		s, assignment := &shard{number: number}, state.ShardAssignment{Shard: number, Shards: n.store.Shards, Peers: n.peers}
		if s.machine, err = state.OpenShard(n.shardDir(number), log, assignment, engine); err != nil {
			return fmt.Errorf("shard %d: %w", number, err)
		}
		s.reached, s.close, n.shards = s.machine.Reached(), s.machine.Close, append(n.shards, s)
		n.cleanups = append(n.cleanups, func() error { return s.close() })
	}
	return os.RemoveAll(n.transfers())
}

func (n *node) shardDir(number int) string {
	return filepath.Join(n.dir, "shards", strconv.Itoa(number))
}

func (n *node) onLeave(step func()) {
	n.cleanups = append(n.cleanups, func() error {
		step()
		return nil
	})
}

func (n *node) leave() (err error) {
	for _, step := range slices.Backward(n.cleanups) {
		err = errors.Join(err, step())
	}
	return err
}
