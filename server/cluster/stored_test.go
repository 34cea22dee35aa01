package cluster

import (
	"net/http"
	"os"
	"testing"
)

// testdata/format-1 has the four streams and one node's folder of a cluster that the
// first release made. It has two shards. Tasks 1 to 3 are trimmed and only in snapshots,
// tasks 4 and 7 have their bodies in objects, and task 6 stored newer snapshots. It is
// never made again: every later release must open it as it is.
func storedCluster(t *testing.T) (b *broker, nodeDir string) {
	b, nodeDir = newBroker(t), t.TempDir()
	check(t, os.CopyFS(b.folderOf(""), os.DirFS("testdata/format-1/streams")))
	check(t, os.CopyFS(nodeDir, os.DirFS("testdata/format-1/node")))
	return b.start(), nodeDir
}

func (n *testNode) expectStored() {
	n.t.Helper()
	n.finish(7)
	n.expect("GET /indexes/a/stats", "", http.StatusOK, `"numberOfDocuments":5`)
	n.expect("GET /indexes/a/documents/large", "", http.StatusOK, "x x x")
	n.expect("GET /indexes/a/documents/4", "", http.StatusOK, `"kind":"k1","text":"y y y`)
	n.expect(search, `{"q":"umbrela","filter":"kind = k2"}`, http.StatusOK, `"estimatedTotalHits":2`)
	n.expect("GET /tasks/3", "", http.StatusOK, `"deletedDocuments":3`)
	n.expect("GET /tasks/5", "", http.StatusOK, `"deletedDocuments":2`)
	n.await("GET /ready", http.StatusOK, "")
}

func TestAStoredClusterOpensWhole(t *testing.T) {
	t.Parallel()
	b, dir := storedCluster(t)
	fresh := join(t, Options{URL: b.url()})
	fresh.expectStored()
	check(t, fresh.Close())
	if format := b.stream(tasksStream).CachedInfo().Config.Metadata["nearword.format"]; format != "2" {
		t.Errorf("the format is %s, which lets a node of the first release join", format)
	}

	old := joinAt(t, dir, trimming(b.url(), 1))
	old.expectStored()
	old.awaitTrimmed(7)
	check(t, old.Close())
	join(t, Options{URL: b.url()}).expectStored()
}
