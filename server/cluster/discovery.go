package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/nats-io/nats.go"

	"github.com/nearword/nearword/server/cluster/internal/relay"
	"github.com/nearword/nearword/server/cluster/internal/store"
)

// A discoveryRequest asks every replica of a shard for its address, and the first to reply
// is chosen. This needs no list of members. A replica that is dead, busy, far away or
// behind replies late or not at all, and is thus skipped.
type discoveryRequest struct {
	Applied uint64   `json:"applied"` // the replica must have this task
	Except  []string `json:"except"`  // addresses that have failed
}

// shardSubject includes the cluster's format, so that nodes of two formats never read
// from each other.
func (n *node) shardSubject(number int) string {
	return n.store.Subject("shard." + store.Format + "." + strconv.Itoa(number))
}

func (n *node) findReplica(ctx context.Context, number int, want discoveryRequest) (address string, err error) {
	data, err := json.Marshal(want)
	if err != nil {
		return "", err
	}
	ctx, cancel := context.WithTimeout(ctx, n.options.ShardTimeout)
	defer cancel()
	switch reply, err := n.conn.RequestWithContext(ctx, n.shardSubject(number), data); {
	case err == nil:
		return string(reply.Data), nil
	case !n.store.Connected():
		return "", errors.New("this node is cut off from NATS")
	case errors.Is(err, nats.ErrNoResponders):
		return "", errors.New("no node that holds it is connected")
	}
	return "", fmt.Errorf("none that is up to date answered within %v", n.options.ShardTimeout)
}

// answerPeers lets other nodes find and read this one's shards.
func (n *node) answerPeers() error {
	server, err := relay.Serve(n.conn, n.address, n.options.Server.Timeout, n.log, func() relay.Handler { return &rpcHandler{node: n} })
	if err != nil {
		return err
	}
	n.onLeave(server.Close)
	for _, s := range n.shards {
		err := n.subscribe(n.shardSubject(s.number), func(request *nats.Msg) {
			go n.guard(func() { n.answerDiscovery(s, request) })
		})
		if err != nil {
			return err
		}
	}
	for subject, handle := range map[string]nats.MsgHandler{"control": n.handleControl, "audit": n.answerAudit, "soundness": n.peers.answerSoundness} {
		if err := n.subscribe(n.store.Subject(subject), handle); err != nil {
			return err
		}
	}
	_ = n.conn.Flush() // so that the server knows by now, unless it has just gone
	return nil
}

// answerDiscovery replies with this node's address, once the shard is up to date.
func (n *node) answerDiscovery(s *shard, request *nats.Msg) {
	var want discoveryRequest
	if json.Unmarshal(request.Data, &want) != nil || slices.Contains(want.Except, n.address) || n.feed.failure() != nil {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), n.options.ShardTimeout)
	defer cancel()
	if s.machine.Await(ctx, want.Applied) == nil {
		_ = request.Respond([]byte(n.address)) // or else another replica is taken
	}
}
