package web

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const command = "github.com/nearword/nearword/cmd/nearword"

// TestEndToEnd runs the scripts in e2e/ against the built command.
func TestEndToEnd(t *testing.T) {
	if testing.Short() {
		t.Skip("builds the command and starts a browser")
	}
	node := need(t, "node", "install Node.js 20 or later")
	if _, err := os.Stat("node_modules"); err != nil {
		missing(t, "the npm packages are missing: run `npm ci` in server/internal/web")
	}
	binary := filepath.Join(t.TempDir(), "nearword.exe")
	run(t, exec.CommandContext(t.Context(), "go", "build", "-o", binary, command))
	noteInputs(t)

	for _, script := range []struct {
		name    string
		browser bool
	}{{"client", false}, {"page", true}, {"box", true}, {"widgets", true}} {
		t.Run(script.name, func(t *testing.T) {
			t.Parallel()
			cmd := exec.CommandContext(t.Context(), node, "--test-reporter=spec", "e2e/"+script.name+".test.js")
			cmd.Env = append(os.Environ(), "NEARWORD_BINARY="+binary)
			if script.browser {
				name := cmp.Or(os.Getenv("NEARWORD_CHROMIUM"), "chromium")
				cmd.Env = append(cmd.Env, "NEARWORD_CHROMIUM="+need(t, name, "install Chromium, or name it in NEARWORD_CHROMIUM"))
			}
			t.Log(run(t, cmd))
		})
	}
}

// need returns the path of a program that the test cannot do without.
func need(t *testing.T, program, remedy string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		missing(t, program+" is missing: "+remedy)
	}
	return path
}

// missing skips the test, or fails it where NEARWORD_REQUIRE_E2E says that everything was installed.
func missing(t *testing.T, reason string) {
	t.Helper()
	if os.Getenv("NEARWORD_REQUIRE_E2E") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// noteInputs lists the folders that other processes read for this test. Go caches a result until something that the
// test process itself looked at changes, so a change to the server or to a script would otherwise go untested.
func noteInputs(t *testing.T) {
	t.Helper()
	list := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", "{{if and .Module .Module.Main}}{{.Dir}}{{end}}", command)
	folders := strings.Split(strings.TrimSpace(run(t, list)), "\n")
	for _, folder := range append(folders, "e2e", "e2e/site", "e2e/site/guide") {
		if _, err := os.ReadDir(folder); err != nil {
			t.Fatal(err)
		}
	}
}

func run(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, output)
	}
	return string(output)
}
