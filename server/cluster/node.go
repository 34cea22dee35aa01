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

	shards []*shard // those that it holds, in order
	feed   *feed
	peers  *peers
	ledger *ledger
	upkeep *upkeep

	lastPanic atomic.Pointer[jobPanic]
	conflict  atomic.Pointer[error] // what an audit has found

	undo  []func() error // what leave must do, last first
	close func() error   // leaves once
}

// A shard is this node's copy of one shard of every index.
type shard struct {
	number  int
	machine *state.Machine
	runner  *runner.Runner
	reached task.Entry   // when it was opened
	close   func() error // the machine's, until it has a runner
}

// A data folder names its cluster in the way that a single server's names its log.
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
	if err := n.reach(ctx, id); err != nil {
		return fmt.Errorf("NATS at %s: %w", hostsOf(n.options.URL), err)
	}
	n.address = n.store.Subject("node." + rand.Text())
	n.feed, n.ledger, n.upkeep = newFeed(n), newLedger(n), newUpkeep(n)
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
	_ = n.ledger.review(ctx) // which watch repeats
	n.spawn(n.feed.follow, n.ledger.watch, n.upkeep.run)
	n.replay(ctx)
	return n.answerPeers()
}

// replay waits until the node knows again of the tasks that it committed before
// a crash, so that no client sees it go back. If that is slow, /ready says so.
func (n *node) replay(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, joinTimeout)
	defer cancel()
	for _, s := range n.shards {
		_ = s.machine.Await(ctx, s.reached.UID)
	}
}

func (n *node) reach(ctx context.Context, id string) (err error) {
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

// openFolder opens a state in the data folder that takes no tasks, and is there to
// lock it and to name the cluster, and below that one for each shard.
func (n *node) openFolder() error {
	log, engine := logPrefix+n.store.ID, nearword.Options{Logger: n.log}
	root, err := state.Open(n.dir, log, engine)
	if err != nil {
		return err
	}
	n.undo = append(n.undo, root.Close)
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
		n.undo = append(n.undo, func() error { return s.close() })
	}
	return os.RemoveAll(n.transfers())
}

func (n *node) shardDir(number int) string {
	return filepath.Join(n.dir, "shards", strconv.Itoa(number))
}

func (n *node) onLeave(step func()) {
	n.undo = append(n.undo, func() error {
		step()
		return nil
	})
}

func (n *node) leave() (err error) {
	for _, step := range slices.Backward(n.undo) {
		err = errors.Join(err, step())
	}
	return err
}
