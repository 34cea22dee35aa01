package cluster

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// A writer sends numbered writes to each node in turn, whatever becomes of them.
type writer struct {
	t     *testing.T
	nodes [3]atomic.Pointer[testNode]
	sent  []request
	uids  map[int]int // of those that were acknowledged
	count atomic.Int64
}

// run ends on a write that was acknowledged, so that none is still on its way.
func (w *writer) run(ctx context.Context) {
	random, pace := seeded(3), time.NewTicker(30*time.Millisecond)
	defer pace.Stop()
	for n := 0; ; n++ {
		next := randomWrite(random)
		for !strings.Contains(next.line, "/documents") { // only these can carry their number
			next = randomWrite(random)
		}
		w.sent = append(w.sent, next)
		separator := map[bool]string{true: "&", false: "?"}[strings.Contains(next.line, "?")]
		if node := w.nodes[n%3].Load(); node != nil {
			if r := node.send(fmt.Sprint(next.line, separator, "customMetadata=", n), next.body); r.status == http.StatusAccepted {
				w.uids[n] = r.uid()
				w.count.Add(1)
			}
		}
		if <-pace.C; ctx.Err() != nil && w.uids[n] != 0 || w.t.Failed() {
			return
		}
	}
}

func (w *writer) awaitMore() {
	goal := w.count.Load() + 6
	eventually(w.t, "more writes are acknowledged", func() bool { return w.count.Load() >= goal })
}

// logged returns the writes that a node has, having checked that each is there
// once at most, and that those that were acknowledged are.
func (w *writer) logged(c client) (writes []request) {
	var tasks struct {
		Results []struct {
			UID    int
			Number int `json:"customMetadata,string"`
		}
	}
	check(c.t, json.Unmarshal([]byte(c.send("GET /tasks?limit=10000&reverse=true&types=documentAdditionOrUpdate,documentDeletion", "").body), &tasks))
	uids := map[int]int{}
	for _, task := range tasks.Results {
		if uids[task.Number] != 0 {
			c.t.Errorf("write %d is both task %d and task %d", task.Number, uids[task.Number], task.UID)
		}
		uids[task.Number], writes = task.UID, append(writes, w.sent[task.Number])
	}
	for n, uid := range w.uids {
		if uids[n] != uid {
			c.t.Errorf("write %d was acknowledged as task %d, but is task %d", n, uid, uids[n])
		}
	}
	return writes
}

func TestAnyOneServerOrNodeMayBeKilled(t *testing.T) {
	if testing.Short() {
		t.Skip("elections take seconds")
	}
	t.Parallel()
	brokers, urls := startBrokers(t)
	w := &writer{t: t, uids: map[int]int{}}
	for i := range w.nodes {
		w.nodes[i].Store(join(t, Options{URL: urls, Replicas: 3, Shards: 3, Hold: []int{i, (i + 1) % 3}}))
	}
	w.nodes[0].Load().write(configure)
	var writing sync.WaitGroup
	ctx, stop := context.WithCancel(t.Context())
	writing.Go(func() { w.run(ctx) })
	finish := sync.OnceFunc(func() {
		stop()
		writing.Wait()
	})
	defer finish()
	for i := range w.nodes {
		w.awaitMore()
		node := w.nodes[i].Swap(nil)
		node.kill()
		w.awaitMore()
		w.nodes[i].Store(node.restart())
	}
	const account, stream = "$G", "nearword_default_tasks"
	for _, leads := range []bool{false, true} {
		at := -1
		eventually(t, "the servers have their roles", func() bool {
			at = slices.IndexFunc(brokers, func(b *broker) bool { return b.server.JetStreamIsStreamLeader(account, stream) == leads })
			return at >= 0
		})
		brokers[at].stop()
		w.awaitMore()
		brokers[at].start()
		eventually(t, "the server has caught up", func() bool { return brokers[at].server.JetStreamIsStreamCurrent(account, stream) })
	}
	w.awaitMore()
	finish()

	first, one, last := w.nodes[0].Load(), single(t), slices.Max(slices.Collect(maps.Values(w.uids)))
	first.finish(last)
	one.finish(one.write(append([]request{configure}, w.logged(first.client)...)...))
	for i := range w.nodes {
		n := w.nodes[i].Load()
		n.finish(last)
		eventually(t, "every shard is in reach", func() bool { return n.send("GET /stats", "").status == http.StatusOK })
		agree(n.client, one, everything()...)
	}
}
