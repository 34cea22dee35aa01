// Package store is what a cluster keeps in JetStream: a stream of tasks, whose
// sequence numbers are their uids; a stream of the shards' verdicts on them; and
// object stores for large tasks and for snapshots.
//
// Tasks are read by number and not through consumers, so that a node has no state
// on a server, and nothing to mend when one fails.
package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Format changes whenever nodes of two releases could not work together.
const Format = "1"

// The keys of the task stream's metadata.
const idKey, formatKey, shardsKey = "nearword.id", "nearword.format", "nearword.shards"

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
	tasks, verdicts   jetstream.Stream
	bodies, snapshots bucket
}

// Open finds a cluster's streams, or makes them. It changes nothing in a cluster
// that is not the one described.
func Open(ctx context.Context, conn *nats.Conn, config Config) (*Store, error) {
	js, err := jetstream.New(conn)
	if err != nil {
		return nil, err
	}
	s := &Store{conn: conn, js: js, bodies: bucket{patience: bodyPatience}, snapshots: bucket{patience: snapshotPatience}}
	err = persist(ctx, 5*attemptTimeout, func(ctx context.Context) error { return s.open(ctx, config) })
	if errors.Is(err, context.DeadlineExceeded) {
		err = errors.New("JetStream does not answer; are most of its servers up, and may this user publish to $JS.API.>?")
	}
	return s, err
}

func (s *Store) open(ctx context.Context, config Config) (err error) {
	name := "nearword_" + config.Name + "_"
	if err := s.checkJetStream(ctx); err != nil {
		return err
	}
	s.tasks, err = s.js.Stream(ctx, name+"tasks")
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		s.tasks, err = s.found(ctx, name+"tasks", config)
	}
	if err != nil {
		return err
	}
	tasks := s.tasks.CachedInfo().Config
	if err := s.adopt(tasks.Metadata, config); err != nil {
		return final{err}
	}
	if config.Replicas > tasks.Replicas {
		tasks.Replicas = config.Replicas
		if _, err := s.js.UpdateStream(ctx, tasks); err != nil {
			return replicaFault(err, config)
		}
	}
	s.verdicts, err = s.js.Stream(ctx, name+"verdicts")
	if errors.Is(err, jetstream.ErrStreamNotFound) || err == nil && s.verdicts.CachedInfo().Config.Replicas < tasks.Replicas {
		s.verdicts, err = s.js.CreateOrUpdateStream(ctx, jetstream.StreamConfig{
			Name: name + "verdicts", Subjects: []string{s.Subject("verdict.>")}, Replicas: tasks.Replicas,
		})
	}
	if err != nil {
		return err
	}
	if s.verdicts.CachedInfo().Config.Subjects[0] != s.Subject("verdict.>") {
		return final{fmt.Errorf("the stream %sverdicts is left from an earlier cluster named %q; remove all of that one's streams, or use another name", name, config.Name)}
	}
	if s.bodies.ObjectStore, err = s.objectStore(ctx, name+"bodies", tasks.Replicas); err != nil {
		return err
	}
	s.snapshots.ObjectStore, err = s.objectStore(ctx, name+"snapshots", tasks.Replicas)
	return err
}

func (s *Store) checkJetStream(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	_, err := s.js.AccountInfo(ctx)
	if errors.Is(err, jetstream.ErrJetStreamNotEnabled) || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) {
		return final{errors.New("it has no JetStream for this account; start nats-server with -js")}
	}
	return err
}

// found makes a new cluster. Of nodes that do so at once, one succeeds, and the
// others find its stream when they try again.
func (s *Store) found(ctx context.Context, name string, config Config) (jetstream.Stream, error) {
	if config.ID != "" {
		return nil, final{fmt.Errorf("it has no cluster named %q, and the data folder belongs to the cluster %s", config.Name, config.ID)}
	}
	metadata := map[string]string{idKey: rand.Text()[:12], formatKey: Format, shardsKey: strconv.Itoa(cmp.Or(config.Shards, 1))}
	if err := s.adopt(metadata, config); err != nil {
		return nil, final{err}
	}
	stream, err := s.js.CreateStream(ctx, jetstream.StreamConfig{
		Name: name, Subjects: []string{s.Subject("task.*")}, Replicas: max(config.Replicas, 1), Metadata: metadata,
	})
	return stream, replicaFault(err, config)
}

func replicaFault(err error, config Config) error {
	const notClustered = 10074
	if fault, ok := errors.AsType[*jetstream.APIError](err); ok && fault.ErrorCode == notClustered {
		return final{fmt.Errorf("it is a single server, so it cannot keep %d replicas", config.Replicas)}
	}
	return err
}

func (s *Store) adopt(metadata map[string]string, config Config) error {
	s.ID = metadata[idKey]
	s.Shards, _ = strconv.Atoi(metadata[shardsKey]) // 0 is refused below
	switch {
	case metadata[formatKey] != "" && metadata[formatKey] != Format:
		return fmt.Errorf("the cluster %q has format %s, and this Nearword has format %s", config.Name, metadata[formatKey], Format)
	case s.ID == "" || s.Shards < 1:
		return fmt.Errorf("the stream for the cluster %q was not made by Nearword; use another name", config.Name)
	case config.ID != "" && config.ID != s.ID:
		return fmt.Errorf("the data folder belongs to another cluster, %s; the one named %q here is %s", config.ID, config.Name, s.ID)
	case config.Shards != 0 && config.Shards != s.Shards:
		return fmt.Errorf("the shard count of the cluster %q is %d, not %d", config.Name, s.Shards, config.Shards)
	}
	for _, shard := range config.Hold {
		if shard < 0 || shard >= s.Shards {
			return fmt.Errorf("the cluster %q has no shard %d: its shard count, which its first node sets, is %d, and numbers start at 0", config.Name, shard, s.Shards)
		}
	}
	return nil
}

func (s *Store) objectStore(ctx context.Context, name string, replicas int) (jetstream.ObjectStore, error) {
	stream, err := s.js.Stream(ctx, "OBJ_"+name)
	switch {
	case errors.Is(err, jetstream.ErrStreamNotFound):
		return s.js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: name, Replicas: replicas})
	case err != nil:
		return nil, err
	}
	if config := stream.CachedInfo().Config; config.Replicas < replicas {
		config.Replicas = replicas
		if _, err := s.js.UpdateStream(ctx, config); err != nil {
			return nil, err
		}
	}
	return s.js.ObjectStore(ctx, name)
}

// Subject returns a subject that only this cluster uses.
func (s *Store) Subject(rest string) string { return "nearword." + s.ID + "." + rest }

// Connected reports whether the node has a server to talk to.
func (s *Store) Connected() bool { return s.conn.IsConnected() }

// Reconnections counts the times that it has had to find one again.
func (s *Store) Reconnections() uint64 { return s.conn.Stats().Reconnects }

// room is the most that is put in one message.
func (s *Store) room() int { return min(int(s.conn.MaxPayload())/2, 512<<10) }
