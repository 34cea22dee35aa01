package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestEvaluationGuide runs the guide's "sh" and "console" blocks in one shell,
// and expects of each "console" block the output that it shows.
func TestEvaluationGuide(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the guide needs a POSIX shell")
	}
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "docs"), os.DirFS("../../docs")); err != nil {
		t.Fatal(err)
	}
	guide, err := os.ReadFile("../../docs/evaluation.md")
	if err != nil {
		t.Fatal(err)
	}
	script, want := scriptOfGuide(string(guide))
	var stderr strings.Builder
	sh := exec.CommandContext(t.Context(), "sh", "-ec", script)
	sh.Dir, sh.Stderr, sh.Env = dir, &stderr, append(os.Environ(), "NEARWORD_INDEX=")
	if got, err := sh.Output(); err != nil || string(got) != want {
		t.Fatalf("%v\n%s\ngot:\n%s\nwant:\n%s", err, &stderr, got, want)
	}
	for name, mark := range map[string]string{"table.tex": `\toprule`, "report.html": "<svg", "typos.svg": "Tolerance on"} {
		if content, _ := os.ReadFile(filepath.Join(dir, "tiny", name)); !strings.Contains(string(content), mark) {
			t.Errorf("%s lacks %s", name, mark)
		}
	}
}

func scriptOfGuide(guide string) (script, output string) {
	for _, block := range regexp.MustCompile("(?s)```(sh|console)\n(.*?)```").FindAllStringSubmatch(guide, -1) {
		if block[1] == "sh" {
			script += "{\n" + block[2] + "} >/dev/null\n"
			continue
		}
		for line := range strings.Lines(block[2]) {
			if command, ok := strings.CutPrefix(line, "$ "); ok {
				script += command
			} else {
				output += line
			}
		}
	}
	return script, output
}
