//go:build linux || darwin

package server_test

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

// limitFiles stands in for a full disk: no file of this process may grow past size.
func limitFiles(t *testing.T, size uint64) (lift func()) {
	var usual syscall.Rlimit
	equal(t, "reading the limit", syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual), nil)
	equal(t, "setting the limit", syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: size, Max: usual.Max}), nil)
	lift = func() { _ = syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual) }
	t.Cleanup(lift)
	return lift
}

// escape does all that an operator must be able to do while a task on films waits for room.
func escape(r *restartable, key string, waiting reply) *restartable {
	r.awaitHealth(503)
	r.refused(r.send("GET /ready", ""), 503, "not_ready", "")
	r = r.restart()
	r.expect(r.search(""), "estimatedTotalHits", "4")
	r.awaitHealth(503)
	equal(r.T, "revoking", r.send("DELETE /keys/"+key, "").StatusCode, 204)
	r.expect(r.taskOf(waiting), "finishedAt", "null")
	r.succeed("DELETE /indexes/books", "")
	r = r.restart()
	r.refused(r.send("GET /keys/"+key, ""), 404, "api_key_not_found", "")
	r.expect(r.send("GET /indexes", ""), "results.*.uid", `"films"`)
	return r
}

func TestWaysOutWhileATaskWaitsForRoom(t *testing.T) {
	r := withTwoIndexes(t, t.TempDir())
	key := r.withKey(`"actions":["search"],"indexes":["*"]`).key
	lift := limitFiles(t, 600<<10)
	waiting := r.send("POST /indexes/films/documents", distinctWords(500))
	r.awaitHealth(503)
	limitFiles(t, 300<<10) // less than the log's last file
	r = escape(r, key, waiting)
	lift()
	r.expect(r.finish(waiting), "status", `"succeeded"`)
	r.awaitHealth(200)
}

// $NEARWORD_SMALL_DISK names an empty file system of 8 to 64 MiB, which the test fills.
func TestWaysOutOfAFullDisk(t *testing.T) {
	disk := os.Getenv("NEARWORD_SMALL_DISK")
	if disk == "" {
		t.Skip("NEARWORD_SMALL_DISK is not set")
	}
	dir := must(os.MkdirTemp(disk, ""))
	t.Cleanup(func() { os.RemoveAll(dir) })
	r := withTwoIndexes(t, filepath.Join(dir, "data")).restart()
	key := r.withKey(`"actions":["search"],"indexes":["*"]`).key
	unblock := blockFilms(t, r.dir)
	waiting := r.send("POST /indexes/films/documents", distinctWords(500))
	filler := filepath.Join(dir, "filler")
	if os.WriteFile(filler, make([]byte, 64<<20), 0o666) == nil {
		t.Fatal("the disk is not full")
	}
	unblock()
	r.refused(r.send("POST /indexes/films/documents", distinctWords(50)), 503, "no_space_left_on_device", "")
	r = escape(r, key, waiting)
	r.expect(r.succeed("POST /tasks/cancel?indexUids=films", ""), "details.canceledTasks", "1")
	r.awaitHealth(200) // with the room that the task took in the log
	r.succeed("POST /indexes/films/documents", `[{"id":5}]`)
}
