package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

func TestTheAliasesAreUpToDate(t *testing.T) {
	const root = "../../.."
	want, err := generate(root)
	if err != nil {
		t.Fatal(err)
	}
	got, err := os.ReadFile(filepath.Join(root, output))
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(got, want) {
		t.Errorf(`%s no longer matches the types that it names; run "go generate ." in the top folder`, output)
	}
}
