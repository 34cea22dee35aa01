package cluster

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nearword/nearword/server"
	"github.com/nearword/nearword/server/internal/api"
	"github.com/nearword/nearword/server/internal/view"
)

// Options configure a node. Only URL is required.
type Options struct {
	// Server configures the HTTP API. Give every node the same master key.
	Server server.Options

	// URL is that of a NATS server, or of several with commas between.
	URL string

	// User and Password, or Token, or the .creds file named by Credentials, are
	// what NATS asks for, unless the URL has them.
	User, Password, Token, Credentials string

	// TLS, if set, is required of every connection. A tls:// URL is enough for a
	// server that the system's authorities vouch for.
	TLS *tls.Config

	// Name tells apart the clusters of one NATS account; "default" if empty.
	Name string

	// Replicas is how many NATS servers keep each stream: 1 by default, and at most
	// 5. A cluster that has fewer gets more, and one that has more keeps them.
	Replicas int

	// Shards is how many parts each index has. The first node fixes it, at 1 by
	// default, and a node that gives another number is refused.
	Shards int

	// Hold lists the shards that this node keeps, numbered from 0; all if empty.
	Hold []int

	// ShardTimeout is how long another node may take over one step of a search
	// before a different replica is tried; 5 s by default.
	ShardTimeout time.Duration

	// SnapshotEvery is the number of tasks between a shard's snapshots; 10,000 by
	// default. Large tasks, or a shortage of storage, bring one forward.
	SnapshotEvery int

	// KeepTasks is how long tasks stay in the stream once a snapshot has them;
	// 10 minutes by default. They go sooner when JetStream is short of storage.
	KeepTasks time.Duration
}

const maxShards, maxReplicas, maxNameBytes = 1024, 5, 64

// Validate reports the first option that is not allowed, without connecting to
// anything. Join calls it too.
func (o Options) Validate() error {
	switch {
	case o.URL == "":
		return errors.New("the URL of NATS is empty")
	case o.Name != "" && (view.CheckUID(o.Name) != nil || len(o.Name) > maxNameBytes):
		return fmt.Errorf("the cluster's name is %.80q, but must have up to %d ASCII letters, digits, hyphens and underscores", o.Name, maxNameBytes)
	case o.Replicas < 0 || o.Replicas > maxReplicas:
		return fmt.Errorf("the number of replicas is %d, but must be from 1 to %d", o.Replicas, maxReplicas)
	case o.Shards < 0 || o.Shards > maxShards:
		return fmt.Errorf("the number of shards is %d, but must be from 1 to %d", o.Shards, maxShards)
	case o.ShardTimeout < 0 || o.SnapshotEvery < 0 || o.KeepTasks < 0:
		return errors.New("the shards' time-out, the tasks between snapshots and the time to keep tasks cannot be negative")
	}
	for _, shard := range o.Hold {
		if shards := cmp.Or(o.Shards, maxShards); shard < 0 || shard >= shards {
			return fmt.Errorf("there is no shard %d to hold: they are numbered from 0 to %d", shard, shards-1)
		}
	}
	return nil
}

func (o Options) withDefaults() Options {
	o.Name, o.Hold = cmp.Or(o.Name, "default"), slices.Compact(slices.Sorted(slices.Values(o.Hold)))
	o.ShardTimeout, o.KeepTasks = cmp.Or(o.ShardTimeout, 5*time.Second), cmp.Or(o.KeepTasks, 10*time.Minute)
	o.SnapshotEvery = cmp.Or(o.SnapshotEvery, 10_000)
	o.Server = server.Options(api.Options(o.Server).WithDefaults())
	return o
}
