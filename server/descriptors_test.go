package server_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nearword/nearword/server"
)

func TestIdleIndexesHoldNoDescriptor(t *testing.T) {
	const descriptors = "/proc/self/fd"
	if _, err := os.Stat(descriptors); err != nil {
		t.Skip("this system does not list a process's descriptors")
	}
	dir := must(filepath.EvalSymlinks(t.TempDir()))
	c := open(t, dir, server.Options{})
	for i := range 8 {
		c.succeed(fmt.Sprintf("POST /indexes/films%d/documents", i/2), films)
	}
	c.eventually(func() bool { // once the merges are over
		for _, entry := range must(os.ReadDir(descriptors)) {
			path, _ := os.Readlink(filepath.Join(descriptors, entry.Name()))
			if strings.HasPrefix(path, filepath.Join(dir, "indexes")) {
				return false
			}
		}
		return true
	})
}
