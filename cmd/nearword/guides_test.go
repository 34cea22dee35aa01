package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// cloneOfDocs returns a folder that has the docs, as a fresh clone does.
func cloneOfDocs(t *testing.T) string {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the guides need a POSIX shell")
	}
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "docs"), os.DirFS("../../docs")); err != nil {
		t.Fatal(err)
	}
	t.Setenv("NEARWORD_INDEX", "")
	return dir
}

func readPage(t *testing.T, path string) string {
	text, err := os.ReadFile(filepath.Join("../..", path))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func shell(t *testing.T, dir, script string) string {
	var stderr strings.Builder
	sh := exec.CommandContext(t.Context(), "sh", "-ec", script) // TestMain has put nearword on the path
	sh.Dir, sh.Stderr = dir, &stderr
	out, err := sh.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", script, err, &stderr)
	}
	return string(out)
}

// follow runs a guide's "sh" and "console" blocks in one shell, and expects of
// each "console" block the output that it shows.
func follow(t *testing.T, guide string) (dir string) {
	dir = cloneOfDocs(t)
	script, want := scriptOfGuide(readPage(t, guide))
	if got := shell(t, dir, script); got != want {
		t.Fatalf("got:\n%s\nwant:\n%s", got, want)
	}
	return dir
}

func TestIndexingGuide(t *testing.T) { follow(t, "docs/indexing.md") }

func TestEvaluationGuide(t *testing.T) {
	dir := follow(t, "docs/evaluation.md")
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

// The commands of these pages stand one to a line. Each search, and each server,
// must find something in the docs, which stand in for a site.
func TestReadmeAndSiteSearchGuide(t *testing.T) {
	for _, path := range []string{"README.md", "docs/site-search.md"} {
		t.Run(path, func(t *testing.T) {
			dir := cloneOfDocs(t)
			text := strings.NewReplacer("go run ./cmd/nearword", "nearword", "./public", "docs", "/srv/search", "search").Replace(readPage(t, path))
			commands := regexp.MustCompile(`(?m)^ *(nearword (\w+) [^#\n]*)`).FindAllStringSubmatch(text, -1)
			if len(commands) < 3 {
				t.Fatalf("only %d commands were found", len(commands))
			}
			t.Chdir(dir)
			for _, command := range commands {
				if command[2] == "serve" {
					_, url := startServer(t, strings.Fields(command[1])[2:]...)
					if found := answerOf(t, "GET", url+"/indexes/default/search?q=vocabulery", ""); !strings.Contains(found, `"suggestion":"vocabulary"`) {
						t.Errorf("%s finds %.300s", command[1], found)
					}
				} else if out := shell(t, dir, command[1]); command[2] == "search" && !strings.HasPrefix(out, "Did you mean") {
					t.Errorf("%s prints\n%s", command[1], out)
				}
			}
		})
	}
}
