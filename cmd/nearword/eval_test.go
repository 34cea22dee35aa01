package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// publicData returns a folder of the public test data, or skips the test.
func publicData(t *testing.T, folder string) string {
	t.Helper()
	root := os.Getenv("NEARWORD_TESTDATA")
	if root == "" {
		t.Skip("NEARWORD_TESTDATA does not name the folder of public test data")
	}
	return filepath.Join(root, folder)
}

// outputOf runs a command line, whose arguments hold no spaces, in this process.
func outputOf(t *testing.T, line string) (stdout, stderr string) {
	t.Helper()
	var out, errOut bytes.Buffer
	root := newRootCommand()
	root.SetArgs(strings.Fields(line))
	root.SetOut(&out)
	root.SetErr(&errOut)
	if err := root.ExecuteContext(t.Context()); err != nil {
		t.Fatalf("nearword %s: %v\n%s", line, err, &errOut)
	}
	return out.String(), errOut.String()
}

func TestEvalGivesTheBytesOfTrecEval(t *testing.T) {
	t.Chdir(publicData(t, "trec_eval"))
	commands, err := os.ReadFile("commands.tsv")
	if err != nil {
		t.Fatal(err)
	}
	if n := bytes.Count(commands, []byte("\t")); n != 9 {
		t.Fatalf("%d commands, want 9", n)
	}
	for line := range strings.Lines(string(commands)) {
		expected, args, _ := strings.Cut(line, "\t")
		want, err := os.ReadFile(expected)
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := outputOf(t, "eval "+args); got != string(want) {
			t.Errorf("eval %sdiffers from %s:\n%s", args, expected, got)
		}
	}
}
