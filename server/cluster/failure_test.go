package cluster

import (
	"fmt"
	"net/http"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
)

var fill = request{"POST /indexes/a/documents", documents(seeded(4), 40, 1000)}

const search = "POST /indexes/a/search"

func TestANodeThatIsCutOff(t *testing.T) {
	t.Parallel()
	b := startBroker(t)
	cable := newDoor(t, b.clients.Addr().String())
	whole, part, other := join(t, Options{URL: cable.url(), Shards: 2}), join(t, Options{URL: cable.url(), Hold: []int{0}}), join(t, Options{URL: b.url()})
	part.finish(whole.write(fill))
	whole.finish(1)
	other.finish(1)

	cable.lead("")
	for _, n := range []*testNode{whole, part} {
		eventually(t, "the node knows", func() bool { return !n.node.store.Connected() })
		n.expect("GET /ready", "", http.StatusServiceUnavailable, "cut off")
		n.expect("DELETE /indexes/a", "", http.StatusServiceUnavailable, "Nothing was saved")
		n.expect("GET /health", "", http.StatusOK, "available")
	}
	agree(whole.client, other.client, request{search, `{"q":"rain"}`})
	part.expect(search, "{}", http.StatusServiceUnavailable, "No replica of shard 1")
	missed := other.write(request{"POST /indexes/a/documents", `[{"id":"missed"}]`})

	cable.lead(b.clients.Addr().String())
	for _, n := range []*testNode{whole, part} {
		n.finish(missed)
		eventually(t, "the node is ready", func() bool { return n.send("GET /ready", "").is(http.StatusOK, `"applied":2`) })
		n.expect("GET /indexes/a/documents/missed", "", http.StatusOK, "missed")
	}
	other.finish(part.write(fill))
}

func TestAShardWithNoReplica(t *testing.T) {
	t.Parallel()
	nodes := spread(t, 2)
	nodes[0].finish(nodes[1].write(fill))
	nodes[1].kill()
	eventually(t, "the server knows", func() bool { return !nodes[0].node.hasHolder(1) })
	nodes[0].expect(search, "{}", http.StatusServiceUnavailable, "shard_unavailable")
	nodes[0].finish(nodes[0].write(fill)) // which needs no shard's result

	emptied := nodes[0].write(request{"DELETE /indexes/a/documents", ""})
	nodes[0].expect("GET /ready?maxWaiting=0", "", http.StatusServiceUnavailable, "knows of 1 more")
	nodes[0].expect("GET /metrics", "", http.StatusOK, "nearword_tasks_waiting 1\n")
	nodes[0].kill()
	first := nodes[0].restart()
	first.expect(fmt.Sprint("GET /tasks/", emptied-1), "", http.StatusOK, "succeeded")
	second := nodes[1].restart()
	first.finish(emptied)
	second.finish(emptied)
	one := single(t)
	one.finish(one.write(fill, fill, request{"DELETE /indexes/a/documents", ""}))
	agree(first.client, one, everything()...)
}

func (n *node) hasHolder(shard int) bool {
	_, err := n.conn.Request(n.shardSubject(shard), []byte("{}"), 100*time.Millisecond)
	return err != nats.ErrNoResponders
}

func TestASearchMovesToAnotherReplica(t *testing.T) {
	t.Parallel()
	url := startBroker(t).url()
	asker, holder := join(t, Options{URL: url, Shards: 2, Hold: []int{0}, ShardTimeout: time.Second}), join(t, Options{URL: url})
	asker.finish(holder.write(fill))
	holder.finish(1)

	// This replica answers discovery from the asker's own connection, and so is usually first. It
	// then says nothing.
	n, called := asker.node, atomic.Int64{}
	address := n.store.Subject("node.silent")
	_, err := n.conn.Subscribe(address+".*", func(*nats.Msg) { called.Add(1) })
	check(t, err)
	_, err = n.conn.Subscribe(n.shardSubject(1), func(request *nats.Msg) {
		if !strings.Contains(string(request.Data), address) {
			_ = request.Respond([]byte(address))
		}
	})
	check(t, err)
	eventually(t, "a search survives the silent replica", func() bool {
		before := called.Load()
		return asker.send(search, "{}").is(http.StatusOK, "hits") && called.Load() > before
	})

	holder.kill()
	asker.expect(search, "{}", http.StatusServiceUnavailable, "shard_unavailable")
}

func TestAStreamThatLostItsEndIsNotFollowed(t *testing.T) {
	t.Parallel()
	b, backup := startBroker(t), t.TempDir()
	n := join(t, Options{URL: b.url()})
	n.finish(n.write(configure))
	b.stop()
	check(t, os.CopyFS(backup, os.DirFS(b.options.StoreDir)))
	b.start()
	eventually(t, "a write is taken", func() bool { return n.send(fill.line, fill.body).status == http.StatusAccepted })
	n.finish(2)

	b.stop()
	b.options.StoreDir = backup
	b.start()
	join(t, Options{URL: b.url()}).write(configure, configure)
	eventually(t, "the node knows", func() bool { return n.send("GET /health", "").status == http.StatusServiceUnavailable })
	n.expect(fill.line, fill.body, http.StatusServiceUnavailable, "no longer follows")
	n.kill()
	refused(t, n.dir, n.options, "NATS has lost tasks")
}
