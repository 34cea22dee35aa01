package server_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server"
)

const upgradeVictim = "NEARWORD_TEST_UPGRADE_VICTIM"

// A server writes to the stored folder of format 1, which starts to bring its index
// forward, and is killed as soon as it has made so many files there.
func TestAServerKilledWhileItBringsAFolderForward(t *testing.T) {
	const deleteNothing = "POST /indexes/seeds/documents/delete-batch"
	options := server.Options{MasterKey: storedMaster}
	if dir := os.Getenv(upgradeVictim); dir != "" {
		c := open(t, dir, options)
		for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); {
			c.succeed(deleteNothing, `["none"]`)
			c.succeed("PUT /indexes/seeds/documents", `[{"sku":2,"price":2.10}]`)
		}
		return
	}
	for files := 1; files <= 4; files++ {
		dir := t.TempDir()
		equal(t, "copying", os.CopyFS(dir, os.DirFS("testdata/format-1")), nil)
		index := filepath.Dir(must(filepath.Glob(filepath.Join(dir, "indexes", "*", "*.nwseg")))[0])
		killAfterNewFiles(t, dir, index, files)

		c := open(t, dir, options)
		c.succeed(deleteNothing, `["none"]`)
		c.expect(c.send("GET /indexes/seeds/documents", ""), "results.*.sku", "1 2", "results.*.price", "1.80 2.10")
		c.expect(c.send("GET /indexes/seeds/search?q=pesto&filter=kind=herb", ""), "hits.*.sku", "1")
		c.expect(c.send("GET /tasks/10", ""), "details.deletedDocuments", "1")
		c.eventually(func() bool {
			ix := must(nearword.Open(index, nearword.Options{MustExist: true}))
			defer ix.Close()
			return must(ix.Stats()).OlderSegments == 0
		})
		equal(t, "checking", nearword.Check(t.Context(), index), nil)
	}
}

func killAfterNewFiles(t *testing.T, dir, index string, files int) {
	seen := map[string]bool{}
	look := func() {
		for _, entry := range must(os.ReadDir(index)) {
			seen[entry.Name()] = true
		}
	}
	look()
	var output strings.Builder
	victim, enough := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$"), len(seen)+files
	victim.Env, victim.Stdout = append(os.Environ(), upgradeVictim+"="+dir), &output
	equal(t, "starting", victim.Start(), nil)
	for deadline := time.Now().Add(time.Minute); len(seen) < enough && time.Now().Before(deadline); look() {
		time.Sleep(100 * time.Microsecond)
	}
	_ = victim.Process.Kill() // if it has ended by itself, it has made too few files
	_ = victim.Wait()
	if len(seen) < enough {
		t.Fatalf("the server made too few files: %s", &output)
	}
}
