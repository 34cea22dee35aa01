package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// The README's first command is run as it is written there, on the real docs.
func TestReadmeFindsAMisspeltWord(t *testing.T) {
	readme, err := os.ReadFile("../../README.md")
	if err != nil {
		t.Fatal(err)
	}
	command := regexp.MustCompile(`(?m)^go run \./cmd/nearword (.*)$`).FindSubmatch(readme)
	if command == nil {
		t.Fatal("the README has no command to run")
	}
	cmd := exec.Command("nearword", strings.Fields(string(command[1]))...) // TestMain has put it on the path
	cmd.Dir = "../.."
	out, err := cmd.CombinedOutput()
	if text := strings.ToLower(string(out)); err != nil || !strings.Contains(text, "did you mean: levenshtein") || !strings.Contains(text, "*levenshtein*") {
		t.Errorf("%s: %v\n%s", command[0], err, out)
	}
}
