package cluster

import (
	"net/http"
	"os"
	"path/filepath"
	"testing"
)

// fillDisk has a node find its disk full, until its reserve's file is removed.
func fillDisk(t *testing.T, n *testNode) *testNode {
	check(t, n.Close())
	reserve := filepath.Join(n.dir, "shards", "0", "server.reserve")
	check(t, os.Remove(reserve))
	check(t, os.Symlink("/dev/full", reserve))
	return n.restart()
}

func TestWaysOutOfANodesFullDisk(t *testing.T) {
	t.Parallel()
	n := join(t, Options{URL: startBroker(t).url()})
	n.finish(n.write(fill, fillB))
	n = fillDisk(t, n)
	canceled := n.write(fill)
	n.await("GET /health", http.StatusServiceUnavailable, "storage is full")
	n.expectTask(n.send("POST /tasks/cancel?statuses=enqueued,processing", "").uid(), `"canceledTasks":1`)
	n.expectTask(canceled, `"status":"canceled"`)

	other := join(t, n.options)
	stuck := other.write(request{"POST /indexes/a/documents", `[{"id":"new"}]`})
	other.expectTask(stuck, "succeeded")
	check(t, other.Close())
	deletion := n.write(request{"DELETE /indexes/b", ""})
	eventually(t, "the room is freed", func() bool {
		_, err := os.Stat(filepath.Join(n.dir, "shards", "0", "indexes", "2"))
		return err != nil
	})
	check(t, os.Remove(filepath.Join(n.dir, "shards", "0", "server.reserve")))
	other = other.restart()
	n.expectTask(deletion, "succeeded")
	other.finish(deletion)
	n.await("GET /health", http.StatusOK, "")
	agree(n.client, other.client, everything()...)
}
