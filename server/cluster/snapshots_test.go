package cluster

import (
	"errors"
	"net/http"
	"os"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// awaitTrimmed waits until the tasks before uid are gone.
func (n *testNode) awaitTrimmed(uid int) {
	eventually(n.t, "the stream is trimmed", func() bool { return n.node.feed.known().First >= uint64(uid) })
}

func TestNodesCatchUpFromSnapshots(t *testing.T) {
	t.Parallel()
	b, writes, one := startBroker(t), randomWrites(seeded(6), 24), single(t)
	writes = append(writes, request{"POST /indexes/a/documents", documents(seeded(6), 200, 100)})
	one.finish(one.write(writes...))
	holding := func(url string, shards ...int) Options {
		return Options{URL: url, Shards: 2, Hold: shards, SnapshotEvery: 1, KeepTasks: time.Millisecond}
	}
	cable := newDoor(t, b.clients.Addr().String())
	first, second := join(t, holding(b.url(), 0)), join(t, holding(b.url(), 1))
	stopped, cutOff := join(t, holding(b.url(), 0)), join(t, holding(cable.url()))
	stopped.finish(first.write(writes[:5]...))
	stopped.kill()
	cable.lead("")
	last := second.write(writes[5:]...)
	first.awaitTrimmed(last)

	js, err := jetstream.New(first.node.conn)
	check(t, err)
	eventually(t, "only the last snapshots are left", func() bool {
		results, streamErr := js.Stream(t.Context(), "nearword_default_verdicts")
		usage, usageErr := first.node.store.Usage(t.Context())
		snapshots, listErr := first.node.store.Snapshots(t.Context())
		return errors.Join(streamErr, usageErr, listErr) == nil &&
			results.CachedInfo().State.Msgs < 5 && usage.Backlog() < 24<<10 && len(snapshots[0]) == 1 && len(snapshots[1]) == 1
	})
	first.kill()
	second.kill()

	cable.lead(b.clients.Addr().String())
	stopped.options.Hold = nil // it gains a shard
	for _, n := range []*testNode{join(t, holding(b.url())), stopped.restart(), cutOff} {
		n.finish(last)
		agree(n.client, one, everything()...)
	}
	more := randomWrites(seeded(7), 5)
	one.finish(one.write(more...))
	cutOff.finish(cutOff.write(more...))
	agree(cutOff.client, one, everything()...)
}

func TestASnapshotTaskStoresEveryShard(t *testing.T) {
	t.Parallel()
	nodes := spread(t, 2)
	if task := nodes[1].finish(nodes[0].write(fill, request{"POST /snapshots", ""})); !task.is(http.StatusOK, "succeeded") {
		t.Fatal(task)
	}
	snapshots, err := nodes[0].node.store.Snapshots(t.Context())
	if err != nil || len(snapshots[0]) != 1 || len(snapshots[1]) != 1 {
		t.Fatalf("got %v, %v", snapshots, err)
	}

	check(t, os.RemoveAll(nodes[1].node.transfers()))
	check(t, os.WriteFile(nodes[1].node.transfers(), nil, 0o666)) // in the way
	failed := nodes[0].write(request{"POST /snapshots", ""})
	for _, n := range nodes {
		if task := n.finish(failed); !task.is(http.StatusOK, "The snapshot failed") {
			t.Error(task)
		}
		n.finish(n.write(fill))
	}
}
