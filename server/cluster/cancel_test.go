package cluster

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	meili "github.com/meilisearch/meilisearch-go"
)

func (c client) expectTask(uid int, texts ...string) {
	c.t.Helper()
	task := c.finish(uid)
	for _, text := range texts {
		if !task.is(http.StatusOK, text) {
			c.t.Errorf("task %d lacks %s: %s", uid, text, task.body)
		}
	}
}

func TestCancelingATaskThatWaitsForADeadShard(t *testing.T) {
	t.Parallel()
	nodes := spread(t, 2)
	first := nodes[0]
	first.finish(first.write(fill))
	nodes[1].finish(1)
	nodes[1].kill()
	stuck := first.write(request{"DELETE /indexes/a/documents", ""})
	kept := first.write(request{"POST /indexes/a/documents", `[{"id":"kept"}]`})
	large := request{"POST /indexes/b/documents", `[{"id":1,"text":"` + strings.Repeat("x", 2<<20) + `"}]`}
	last := first.write(large)
	for range 6 { // deaths while the task waits are not its fault
		first.kill()
		first = first.restart()
	}

	listening := httptest.NewServer(first.Server)
	defer listening.Close()
	ctx, meilisearch := t.Context(), meili.New(listening.URL, meili.WithAPIKey(masterKey))
	receipt, err := meilisearch.CancelTasks(ctx, &meili.CancelTasksQuery{UIDS: []int64{1, int64(stuck), int64(last)}})
	check(t, err)
	cancelation, err := meilisearch.WaitForTask(ctx, receipt.TaskUID, 5*time.Millisecond)
	check(t, err)
	if d := cancelation.Details; d.MatchedTasks != 3 || d.CanceledTasks != 2 {
		t.Errorf("%+v", cancelation)
	}
	first.expectTask(stuck, `"status":"canceled"`, fmt.Sprint(`"canceledBy":`, receipt.TaskUID))
	first.expectTask(kept, "succeeded")
	deletion, err := meilisearch.DeleteTasks(ctx, &meili.DeleteTasksQuery{UIDS: []int64{int64(last)}})
	check(t, err)

	first.kill()
	first = first.restart()
	for _, n := range []*testNode{first, nodes[1].restart(), join(t, Options{URL: first.options.URL})} {
		n.expectTask(int(deletion.TaskUID), `"deletedTasks":1`)
		n.expect(fmt.Sprint("GET /tasks/", last), "", http.StatusNotFound, "task_not_found")
		agree(n.client, first.client, request{"GET /tasks", ""}, request{"GET /indexes", ""})
	}
	first.expect("GET /indexes/a/documents/kept", "", http.StatusOK, "kept")
}

// Whichever tasks the cancelations catch, every node must end as one server does
// that was never sent those tasks.
func TestCancelationsThatRaceWithTheNodes(t *testing.T) {
	t.Parallel()
	url := startBroker(t).url()
	nodes := []*testNode{join(t, Options{URL: url, Shards: 2}), join(t, Options{URL: url, Hold: []int{0}}), join(t, Options{URL: url, Hold: []int{1}})}
	random, sent := seeded(7), map[int]request{}
	var (
		uids       []int
		cancelling sync.WaitGroup
	)
	for _, write := range randomWrites(random, 80) {
		uid := nodes[random.IntN(3)].write(write)
		uids, sent[uid] = append(uids, uid), write
		if n := nodes[random.IntN(3)]; random.IntN(3) == 0 {
			target := uids[max(len(uids)-1-random.IntN(3), 0)]
			cancelling.Go(func() { n.expect(fmt.Sprint("POST /tasks/cancel?uids=", target), "", http.StatusOK, "taskCancelation") })
		}
	}
	cancelling.Wait()
	last := nodes[0].write(configure)
	uids, sent[last] = append(uids, last), configure

	one, canceled := single(t), 0
	for _, uid := range uids {
		if nodes[0].finish(uid).is(http.StatusOK, `"status":"canceled"`) {
			canceled++
		} else {
			one.finish(one.write(sent[uid]))
		}
	}
	if canceled == 0 {
		t.Error("no task was canceled")
	}
	for _, n := range append(nodes, join(t, Options{URL: url})) {
		n.finish(last)
		n.expect("GET /health", "", http.StatusOK, "available")
		agree(n.client, nodes[0].client, everything()...)
		agree(n.client, one, everything()[1:]...)
	}
}
