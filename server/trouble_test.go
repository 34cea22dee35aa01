package server_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server"
)

// A restartable is a server with a master key, which a test stops and starts.
type restartable struct {
	caller
	dir    string
	server *server.Server
}

func startIn(t *testing.T, dir string) *restartable {
	t.Helper()
	s, err := server.Open(dir, server.Options{MasterKey: masterKey})
	if err != nil {
		t.Fatal(err)
	}
	return &restartable{serve(t, s, masterKey), dir, s}
}

func (r *restartable) stop() { equal(r.T, "closing", r.server.Close(), nil) }

func (r *restartable) restart() *restartable {
	r.stop()
	return startIn(r.T, r.dir)
}

// kill returns a copy of the data folder as a kill would leave it now.
func (r *restartable) kill() (dir string) {
	r.eventually(func() bool { // a file may be removed while it is copied
		dir = r.TempDir()
		return os.CopyFS(dir, os.DirFS(r.dir)) == nil
	})
	r.stop()
	return dir
}

// withTwoIndexes has films in indexes/1, and books in indexes/2.
func withTwoIndexes(t *testing.T, dir string) *restartable {
	r := startIn(t, dir)
	r.succeed("POST /indexes/films/documents", films)
	r.succeed("POST /indexes/books/documents", `[{"id":1,"title":"Emma"}]`)
	return r
}

// blockFilms takes the write lock of films, so that its tasks are stuck.
func blockFilms(t *testing.T, dir string) (unblock func()) {
	ix := must(nearword.Open(filepath.Join(dir, "indexes", "1"), nearword.Options{}))
	must(ix.Begin(t.Context()))
	t.Cleanup(func() { ix.Close() })
	return func() { ix.Close() }
}

// distinctWords returns documents that are slow to index, and make a large segment.
func distinctWords(documents int) string {
	random, docs := rand.New(rand.NewPCG(1, 2)), make([]string, documents)
	for i := range docs {
		words := make([]string, 100)
		for w := range words {
			words[w] = strconv.FormatUint(random.Uint64()>>24, 36)
		}
		docs[i] = fmt.Sprintf(`{"id":%d,"text":%q}`, 100+i, strings.Join(words, " "))
	}
	return "[" + strings.Join(docs, ",") + "]"
}

func (c caller) taskOf(receipt reply) reply { return c.send("GET /tasks/"+receipt.at("taskUid"), "") }

func (c caller) awaitHealth(status int) {
	c.Helper()
	c.eventually(func() bool { return c.send("GET /health", "").StatusCode == status })
}

func (c caller) awaitProcessing(receipt reply) {
	c.Helper()
	c.eventually(func() bool { return c.taskOf(receipt).at("status") != `"enqueued"` })
}

func TestADamagedIndexFailsAloneAndCanBeDeleted(t *testing.T) {
	segment := func(folder string) string { return must(filepath.Glob(filepath.Join(folder, "*.nwseg")))[0] }
	cut := func(folder string) error { return os.Truncate(segment(folder), 0) }
	for name, c := range map[string]struct {
		running bool
		damage  func(folder string) error
	}{
		"cut short while running": {true, cut},
		"removed while running":   {true, os.RemoveAll},
		"cut short":               {false, cut},
		"removed":                 {false, os.RemoveAll},
		"manifest gone":           {false, func(folder string) error { return os.Remove(filepath.Join(folder, "nearword.manifest")) }},
		"flipped": {false, func(folder string) error {
			data := must(os.ReadFile(segment(folder)))
			data[20] ^= 1
			return os.WriteFile(segment(folder), data, 0o666)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			r := withTwoIndexes(t, t.TempDir()).restart()
			if !c.running {
				r.stop()
			}
			if err := c.damage(filepath.Join(r.dir, "indexes", "1")); err != nil {
				t.Skip("this system protects open files:", err)
			}
			if !c.running {
				r = startIn(t, r.dir)
			}
			for range 2 {
				write := r.send("PUT /indexes/films/documents", `[{"id":1,"seen":true}]`)
				r.succeed("POST /indexes/books/documents", `[{"id":2}]`)
				r.expect(r.finish(write), "status", `"failed"`, "error.code", `"index_damaged"`)
				r.expect(r.send("GET /indexes", ""), "results.0.error", "", "results.1.error.code", `"index_damaged"`)
				r.expect(r.send("GET /stats", ""), "indexes.books.numberOfDocuments", "2", "indexes.films.error.code", `"index_damaged"`)
				equal(t, "the metric", strings.Contains(r.send("GET /metrics", "").body, "nearword_indexes_damaged 1\n"), true)
				equal(t, "health", r.send("GET /ready", "").StatusCode, 200)
				r = r.restart()
			}
			r.refused(r.search(""), 500, "index_damaged", "films")

			snapshot := r.succeed("POST /snapshots", "")
			r.expect(snapshot, "details.damagedIndexes", `["films"]`)
			restored := startIn(t, filepath.Join(r.dir, "snapshots", snapshot.at("uid")))
			r.expect(restored.send("GET /stats", ""), "indexes.books.numberOfDocuments", "2", "indexes.films.error.code", `"index_damaged"`)

			r.succeed("DELETE /indexes/films", "")
			r.succeed("POST /indexes/films/documents", films)
			r = r.restart()
			r.expect(r.send("GET /indexes/films/stats", ""), "numberOfDocuments", "4", "error", "")
		})
	}
}

func TestAnIndexWhoseFilesArePutBackIsSoundAgain(t *testing.T) {
	r := withTwoIndexes(t, t.TempDir())
	folder, aside := filepath.Join(r.dir, "indexes", "1"), filepath.Join(t.TempDir(), "aside")
	r.stop()
	equal(t, "moving away", os.Rename(folder, aside), nil)
	r = startIn(t, r.dir)
	r.expect(r.finish(r.send("DELETE /indexes/films/documents/1", "")), "status", `"failed"`)
	r.stop()
	equal(t, "moving back", os.Rename(aside, folder), nil)
	r = startIn(t, r.dir)
	r.succeed("DELETE /indexes/films/documents/2", "")
	r.expect(r.send("GET /indexes/films/stats", ""), "numberOfDocuments", "3", "error", "")
}

func TestATaskThatTheServerKeepsDyingInFails(t *testing.T) {
	r := withTwoIndexes(t, t.TempDir())
	heavy := r.send("POST /indexes/films/documents", distinctWords(8000))
	innocent := r.send("POST /indexes/films/documents", `[{"id":"innocent"}]`)
	for range 4 {
		r.awaitProcessing(heavy)
		r = r.restart() // which is no death
	}
	r.expect(r.taskOf(heavy), "finishedAt", "null")
	for range 6 { // one attempt for both tasks, and five for the first alone
		r.awaitProcessing(heavy)
		r = startIn(t, r.kill())
	}
	r.expect(r.finish(heavy), "status", `"failed"`, "error.code", `"internal"`)
	r.expect(r.finish(innocent), "status", `"succeeded"`)
	r.expect(r.send("GET /indexes/films/stats", ""), "numberOfDocuments", "5")
}

func TestTheProbesFailWhileAWriteWouldBeRefused(t *testing.T) {
	r := withTwoIndexes(t, t.TempDir()).restart()
	obstacle := filepath.Join(r.dir, "tasks-00000000000000000003.log")
	equal(t, "blocking", os.MkdirAll(filepath.Join(obstacle, "x"), 0o777), nil)
	r.refused(r.send("POST /indexes/books/documents", `[{"id":2}]`), 503, "io_error", "could not be saved")
	r.refused(r.send("GET /health", ""), 503, "unhealthy", "")
	r.refused(r.send("GET /ready", ""), 503, "not_ready", "")
	equal(t, "unblocking", os.RemoveAll(obstacle), nil)
	r.succeed("POST /indexes/books/documents", `[{"id":2}]`)
	equal(t, "health", r.send("GET /health", "").StatusCode, 200)
}

func TestAWriteDoesNotStoreTheSynonymsAgain(t *testing.T) {
	r, synonyms := withTwoIndexes(t, t.TempDir()), make([]string, 2000)
	for i := range synonyms {
		synonyms[i] = fmt.Sprintf(`"word%d":["umbrellas"]`, i)
	}
	r.succeed("PATCH /indexes/films/settings", `{"stopWords":["of"],"synonyms":{"none":[],`+strings.Join(synonyms, ",")+`},
		"typoTolerance":{"disableOnWords":["rain"],"disableOnAttributes":["plot"]}}`)
	before := r.send("GET /indexes/films/settings", "").body
	r.succeed("DELETE /indexes/films/documents/4", "")
	if size := len(must(os.ReadFile(filepath.Join(r.dir, "indexes", "1", "nearword.manifest")))); size > 4000 {
		t.Errorf("a commit writes a manifest of %d bytes", size)
	}
	equal(t, "the settings after a restart are the same", r.restart().send("GET /indexes/films/settings", "").body == before, true)
}
