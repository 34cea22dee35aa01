package apilist

import (
	"os"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

func TestList(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/shop.txtar")
	if err != nil {
		t.Fatal(err)
	}
	files, err := txtar.FS(archive)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	lines, err := List(dir)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := strings.Join(lines, "\n")+"\n", string(archive.Files[0].Data); got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}
