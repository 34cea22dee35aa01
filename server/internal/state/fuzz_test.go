package state

import (
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"testing"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/task"
)

// FuzzCatalog opens any text as a catalog, with a checksum to match, and applies tasks to it.
func FuzzCatalog(f *testing.F) {
	f.Add(`{"log":"test","applied":0,"indexes":{},"keys":[],"tasks":null}`)
	f.Add(`{"log":"test"}`)
	f.Add(`{"log":"test","indexes":{"a":"..","b":""},"dropped":["..","."]}`)
	f.Add(`{"log":"test","indexes":{"a":"1","b":"1"},"dropped":["1"]}`)
	f.Add(`{"log":"test","applied":1,"indexes":{"a":"1"},"dropped":["7"],"damaged":{"1":{"cause":"x","stale":true}},"lastTasks":{"1":1},
		"early":[{"tasks":[[2,2]],"outcome":{"canceledBy":3}}],"canceled":{"3":1},"tasks":[{"uid":1,"kind":"index.create"}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = decodeCatalog("as it is", []byte(text)) // which must not panic
		dir := t.TempDir()
		file := fmt.Sprintf(headerFormat, formatVersion, crc32.ChecksumIEEE([]byte(text))) + text
		check(t, os.WriteFile(filepath.Join(dir, catalogName), []byte(file), 0o666))
		m, err := Open(dir, "test", nearword.Options{})
		if err != nil {
			return
		}
		defer m.Close()
		next := m.Current().Applied + 1
		log := []task.Entry{
			{UID: next, Task: task.Task{Kind: task.DeleteIndex, Index: "a"}},
			{UID: next + 1, Task: task.Task{Kind: task.DeleteTasks, Targets: task.UIDSet{{0, next}}}},
		}
		check(t, m.Overtake(t.Context(), log, true))
		check(t, m.Apply(t.Context(), log))
		if _, err := os.Stat(filepath.Join(dir, catalogName)); err != nil || m.Current().Applied != next+1 {
			t.Fatalf("the machine is at task %d: %v", m.Current().Applied, err)
		}
	})
}
