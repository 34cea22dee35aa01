// Package store is what a cluster keeps in JetStream: a stream of tasks, whose
// sequence numbers are their uids; a stream of the shards' results of those tasks;
// and object stores for large tasks and for snapshots.
//
// Everything is read by sequence number and not through consumers. A node thus has
// no state on a server, and nothing to repair when a server fails.
package store

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// attemptTimeout is for one request, which is lost if its server fails.
const attemptTimeout = 2 * time.Second

// A Config says which cluster is wanted.
type Config struct {
	Name     string
	ID       string // if set, the cluster must exist and have it
	Shards   int    // 0 takes the cluster's, or 1 for a new one
	Replicas int    // at least
	Hold     []int  // shards that it must have
}

// A Store is safe for use by many goroutines.
type Store struct {
	// ID tells the cluster from any other that has or had its name.
	ID     string
	Shards int

	conn              *nats.Conn
	js                jetstream.JetStream
	name              string // the cluster's
	tasks, results    jetstream.Stream
	bodies, snapshots bucket

	mu       sync.Mutex
	intact   map[int]string       // for each shard, the last snapshot that was read to its end
	rejected map[string]time.Time // snapshots that were found useless, and when
	trimmed  uint64               // the last task that this node has trimmed to
}

// Open finds a cluster's streams, or makes them. It changes nothing in a cluster
// that is not the one described.
func Open(ctx context.Context, conn *nats.Conn, config Config) (*Store, error) {
	js, err := jetstream.New(conn)
	if err != nil {
		return nil, err
	}
	s := &Store{conn: conn, js: js, name: config.Name, intact: map[int]string{}, rejected: map[string]time.Time{}}
	err = retry(ctx, 5*attemptTimeout, func(ctx context.Context) error { return s.open(ctx, config) })
	if errors.Is(err, context.DeadlineExceeded) {
		err = errors.New("JetStream does not answer; are most of its servers up, and may this user publish to $JS.API.>?")
	}
	return s, err
}

// Subject returns a subject that only this cluster uses.
func (s *Store) Subject(rest string) string { return "nearword." + s.ID + "." + rest }

// Connected reports whether the node has a server to talk to.
func (s *Store) Connected() bool { return s.conn.IsConnected() }

// Reconnections counts the times that it has had to find one again.
func (s *Store) Reconnections() uint64 { return s.conn.Stats().Reconnects }

// messageSize is the most that is put in one message.
func (s *Store) messageSize() int { return min(int(s.conn.MaxPayload())/2, 512<<10) }

func nameOf(stream jetstream.Stream) string { return stream.CachedInfo().Config.Name }

// infoOf asks a stream's leader for its state.
func infoOf(ctx context.Context, stream jetstream.Stream, options ...jetstream.StreamInfoOpt) (*jetstream.StreamInfo, error) {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	info, err := stream.Info(ctx, options...)
	switch {
	case errors.Is(err, jetstream.ErrStreamNotFound):
		return nil, fmt.Errorf("the stream %s %w", nameOf(stream), ErrStreamGone)
	case err != nil:
		return nil, err
	case info.Cluster != nil && info.Cluster.Leader == "":
		return nil, fmt.Errorf("the stream %s has no leader", nameOf(stream))
	}
	return info, nil
}
