// Package cluster is the server on several machines, which share a NATS JetStream.
//
// Every write goes to one stream. For each shard that it holds, a node runs the
// single server's state machine over all of that stream, and keeps the documents
// whose ids hash to the shard. It reads the other shards from nodes that hold them.
// JetStream provides the order of writes, consensus and durable storage.
package cluster

import (
	"context"

	"github.com/nearword/nearword/server"
)

// Join starts a node on a data folder, which it creates if need be and locks. The
// first node of a cluster sets up its streams. Join fetches any snapshots that the
// node needs, but does not wait for it to apply the tasks after them. ctx bounds
// only the joining; closing the server leaves the cluster.
func Join(ctx context.Context, dir string, options Options) (*server.Server, error) {
	n, err := start(ctx, dir, options)
	if err != nil {
		return nil, err
	}
	return n.server(), nil
}
