package server_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nearword/nearword/server"
)

func TestOpenLeavesOtherFoldersAlone(t *testing.T) {
	dir := writeFiles(t, map[string]string{"notes.txt": "mine"})
	if _, err := server.Open(dir, server.Options{}); !errors.Is(err, server.ErrNotData) {
		t.Errorf("got %v", err)
	}
	equal(t, "files", len(must(os.ReadDir(dir))), 1)

	busy := t.TempDir()
	open(t, busy, server.Options{})
	for cause, dir := range map[string]string{
		"another server": busy,
		"newer":          writeFiles(t, map[string]string{"server.state": "nearword server state 3 00000000\n"}),
		"damaged":        writeFiles(t, map[string]string{"server.state": "nearword server state 1 00000000\n{}"}),
	} {
		if _, err := server.Open(dir, server.Options{}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestSnapshotIsADataFolder(t *testing.T) {
	dir, options := t.TempDir(), server.Options{MasterKey: masterKey}
	c := open(t, dir, options)
	c.succeed("POST /indexes/films/documents", films)
	reader := c.withKey(`"actions":["search"],"indexes":["*"]`)
	uid := c.succeed("POST /snapshots", "").at("uid")
	c.succeed("DELETE /indexes/films", "")
	c.eventually(func() bool { return len(must(os.ReadDir(filepath.Join(dir, "indexes")))) == 0 })

	restored := open(t, filepath.Join(dir, "snapshots", uid), options)
	restored.succeed("DELETE /indexes/films/documents/1", "")
	reader.url = restored.url
	c.expect(reader.search(""), "estimatedTotalHits", "3")
}

func TestAcceptedTaskOutlastsAFaultOfTheDisk(t *testing.T) {
	dir := t.TempDir()
	c, obstacle := open(t, dir, server.Options{}), filepath.Join(dir, "server.state.new")
	equal(t, "blocking", os.MkdirAll(filepath.Join(obstacle, "x"), 0o777), nil)
	receipt := c.send("POST /indexes/films/documents", films)
	c.eventually(func() bool { return c.send("GET /health", "").StatusCode == 503 })
	equal(t, "unblocking", os.Remove(filepath.Join(obstacle, "x")), nil)
	c.expect(c.finish(receipt), "status", `"succeeded"`, "details.indexedDocuments", "4")
	c.eventually(func() bool { return c.send("GET /health", "").StatusCode == 200 })
}
