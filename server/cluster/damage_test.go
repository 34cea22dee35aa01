package cluster

import (
	"fmt"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var fillB = request{"POST /indexes/b/documents", `[{"id":1}]`}

func TestADamagedReplicaFailsNoTaskAndHoldsUpNone(t *testing.T) {
	t.Parallel()
	url := startBroker(t).url()
	hurt, sound := join(t, Options{URL: url, Shards: 2}), join(t, Options{URL: url})
	hurt.finish(hurt.write(configure, request{"POST /indexes/a/documents", documents(seeded(5), 2000, 1e6)}))
	sound.finish(2)
	check(t, hurt.Close())
	files := filesIn(filepath.Join(hurt.dir, "shards", "1", "indexes"))
	segment := slices.MaxFunc(slices.Collect(maps.Keys(files)), func(a, b string) int { return len(files[a]) - len(files[b]) })
	data := []byte(files[segment])
	data[len(data)/8] ^= 1 // among the stored documents
	check(t, os.WriteFile(segment, data, 0o666))

	hurt = hurt.restart()
	listing := request{"GET /indexes/a/documents?limit=2000", ""}
	agree(hurt.client, sound.client, listing)
	rebuilt := sound.write(request{"PATCH /indexes/a/settings", `{"language":"fr"}`})
	snapshot := sound.write(request{"POST /indexes/a/documents/delete", `{"filter":"n = 3"}`}, request{"POST /snapshots", ""})
	last := sound.write(fillB)
	for range 2 {
		hurt.expectTask(last, "succeeded")
		hurt.expectTask(rebuilt, "succeeded")
		hurt.expectTask(snapshot, "succeeded")
		sound.finish(last)
		hurt.expect("GET /ready", "", http.StatusServiceUnavailable, "not_ready")
		hurt.expect("GET /indexes/a", "", http.StatusOK, "index_damaged")
		agree(hurt.client, sound.client, listing, request{"GET /tasks", ""}, request{search, `{"q":"rain"}`})
		hurt.kill()
		hurt = hurt.restart()
	}

	check(t, hurt.Close())
	check(t, os.RemoveAll(filepath.Join(hurt.dir, "shards", "1")))
	hurt = hurt.restart()
	hurt.finish(last)
	agree(hurt.client, sound.client, everything()...)
}

func TestAnIndexWithNoSoundReplicaFailsItsTasksAndCanBeDeleted(t *testing.T) {
	t.Parallel()
	nodes := spread(t, 2)
	nodes[0].finish(nodes[0].write(fill))
	nodes[1].finish(1)
	check(t, nodes[1].Close())
	check(t, os.RemoveAll(filepath.Join(nodes[1].dir, "shards", "1", "indexes", "1")))
	nodes[1] = nodes[1].restart()

	emptied, other := nodes[0].write(request{"DELETE /indexes/a/documents", ""}), nodes[0].write(fillB)
	for _, n := range nodes {
		n.expectTask(emptied, "index_damaged")
		n.expectTask(other, "succeeded")
	}
	last := nodes[0].write(request{"DELETE /indexes/a", ""}, fill)
	for _, n := range nodes {
		n.expectTask(last-1, "succeeded")
		n.finish(last)
	}
	nodes[1].expect("GET /health", "", http.StatusOK, "available")
	agree(nodes[1].client, nodes[0].client, everything()...)
}

func TestAnIndexThatIsPutBackFromABackupIsNotServed(t *testing.T) {
	t.Parallel()
	n, backup := join(t, Options{URL: startBroker(t).url()}), t.TempDir()
	folder := filepath.Join(n.dir, "shards", "0", "indexes", "1")
	n.finish(n.write(fill))
	check(t, n.Close())
	check(t, os.CopyFS(backup, os.DirFS(folder)))
	n = n.restart()
	n.finish(n.write(request{"DELETE /indexes/a/documents", ""}))
	check(t, n.Close())
	check(t, os.RemoveAll(folder))
	check(t, os.CopyFS(folder, os.DirFS(backup)))
	n.restart().expect(search, "{}", http.StatusInternalServerError, "index_damaged")
}

func TestEveryNodeFailsATaskThatKeptKillingOne(t *testing.T) {
	t.Parallel()
	n, random := join(t, Options{URL: startBroker(t).url()}), seeded(8)
	docs := make([]string, 4000)
	for i := range docs {
		docs[i] = fmt.Sprintf(`{"id":%d,"text":"`, i)
		for range 100 {
			docs[i] += strconv.FormatUint(random.Uint64()>>24, 36) + " "
		}
		docs[i] += `"}`
	}
	heavy := n.write(request{"POST /indexes/a/documents", "[" + strings.Join(docs, ",") + "]"})
	innocent := n.write(fill)
	for range 5 {
		var image string // of the folder, as a kill in the middle of the task leaves it
		eventually(t, "the task is under way", func() bool {
			if _, err := os.Stat(filepath.Join(n.dir, "shards", "0", "indexes", "1", "nearword.manifest")); err != nil {
				return false
			}
			image = t.TempDir()
			return os.CopyFS(image, os.DirFS(n.dir)) == nil && os.RemoveAll(filepath.Join(image, "shards", "0", "indexes")) == nil
		})
		n.kill()
		n = joinAt(t, image, n.options)
	}
	for _, n := range []*testNode{n, join(t, n.options)} {
		n.expectTask(heavy, `"status":"failed"`, "stopped unexpectedly")
		n.expectTask(innocent, "succeeded")
		n.expect("GET /health", "", http.StatusOK, "available")
	}
}
