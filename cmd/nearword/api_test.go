package main

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/nearword/nearword/internal/tools/apilist"
)

const (
	apiFile   = "../../internal/tools/api.txt"
	recordAPI = "go test ./cmd/nearword -run TestAPI -update"
	apiHeader = "# Every exported name, command and flag. Written by: " + recordAPI
)

var update = flag.Bool("update", false, "record the present API in internal/tools/api.txt")

// TestAPIIsAsRecorded stands here since only this package can list the commands.
// Go's test cache cannot see all that it reads, so run it with -count=1.
func TestAPIIsAsRecorded(t *testing.T) {
	if os.Getenv("NEARWORD_CHECK_API") == "" && !*update {
		t.Skip("set NEARWORD_CHECK_API=1 to compare the API with internal/tools/api.txt, as .ci/run does")
	}
	names, err := apilist.List("../..")
	if err != nil {
		t.Fatal(err)
	}
	present := slices.Concat([]string{apiHeader}, commandLines(), names)
	if *update {
		if err := os.WriteFile(apiFile, []byte(strings.Join(present, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	text, err := os.ReadFile(apiFile)
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.Split(strings.TrimSpace(string(text)), "\n")
	if broken := without(recorded, present); broken != "" {
		t.Errorf("These are promised to users, but were removed or changed. Put them back:\n%s", broken)
	}
	if added := without(present, recorded); added != "" {
		t.Errorf("These are new. To promise them for good, run '%s' and commit internal/tools/api.txt:\n%s", recordAPI, added)
	}
}

// commandLines lists every command and flag, with what scripts rely on.
func commandLines() (lines []string) {
	for _, cmd := range allCommands() {
		path := "$ " + cmd.CommandPath()
		lines = append(lines, path)
		for _, alias := range cmd.Aliases {
			lines = append(lines, path+" alias "+alias)
		}
		cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
			line := fmt.Sprintf("%s --%s %s", path, f.Name, cmp.Or(f.Value.Type(), "text"))
			if f.DefValue != "" {
				line += " = " + f.DefValue
			}
			if f.Annotations[cobra.BashCompOneRequiredFlag] != nil {
				line += ", required"
			}
			lines = append(lines, line)
			if f.Shorthand != "" {
				lines = append(lines, fmt.Sprintf("%s -%s is --%s", path, f.Shorthand, f.Name))
			}
		})
	}
	slices.Sort(lines)
	return lines
}

func without(lines, others []string) string {
	rest := slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
	return strings.Join(rest, "\n")
}
