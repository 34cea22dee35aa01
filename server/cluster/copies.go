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
)

// A tender asks every holder of a shard for its address. The first to reply is
// taken, which passes over those that are dead, busy, far away or behind.
type tender struct {
	Applied uint64   `json:"applied"` // the copy must have this task
	Except  []string `json:"except"`  // addresses that have failed
}

func (m *member) shardSubject(number int) string {
	return m.store.Subject("shard." + strconv.Itoa(number))
}

func (m *member) findCopy(ctx context.Context, number int, t tender) (address string, err error) {
	data, err := json.Marshal(t)
	if err != nil {
		return "", err
	}
	ctx, cancel := context.WithTimeout(ctx, m.options.ShardTimeout)
	defer cancel()
	switch reply, err := m.conn.RequestWithContext(ctx, m.shardSubject(number), data); {
	case err == nil:
		return string(reply.Data), nil
	case !m.store.Connected():
		return "", errors.New("this node is cut off from NATS")
	case errors.Is(err, nats.ErrNoResponders):
		return "", errors.New("no node that holds it is connected")
	}
	return "", fmt.Errorf("none that is up to date answered within %v", m.options.ShardTimeout)
}

// answerPeers lets other nodes find and read this one's shards.
func (m *member) answerPeers() error {
	server, err := relay.Serve(m.conn, m.address, m.options.Server.Timeout, func() relay.Listener { return &desk{member: m} })
	if err != nil {
		return err
	}
	m.onLeave(server.Close)
	for _, s := range m.shards {
		subscription, err := m.conn.Subscribe(m.shardSubject(s.number), func(request *nats.Msg) { go m.bid(s, request) })
		if err != nil {
			return err
		}
		m.onLeave(func() { _ = subscription.Unsubscribe() }) // fails only if the connection is closed
	}
	_ = m.conn.Flush() // so that the server knows by now, unless it has just gone
	return nil
}

func (m *member) bid(s *shard, request *nats.Msg) {
	var t tender
	if json.Unmarshal(request.Data, &t) != nil || slices.Contains(t.Except, m.address) || m.feed.failure() != nil {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), m.options.ShardTimeout)
	defer cancel()
	if s.await(ctx, t.Applied) == nil {
		_ = request.Respond([]byte(m.address)) // or else another copy is taken
	}
}
