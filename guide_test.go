package nearword_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The docs may leave out lines of Example_guide, such as its checks of errors. But
// each line of code or output that they show is one of its own, in the same order.
func TestTheDocsShowCodeThatRuns(t *testing.T) {
	program, err := os.ReadFile("example_guide_test.go")
	succeed(t, err)
	for _, page := range []string{"README.md", "docs/go.md"} {
		text, err := os.ReadFile(page)
		succeed(t, err)
		blocks := regexp.MustCompile("(?s)```(go|text)\n(.*?)```").FindAllStringSubmatch(string(text), -1)
		if len(blocks) == 0 {
			t.Errorf("%s shows no Go", page)
		}
		code, output, _ := strings.Cut(string(program), "// Output:")
		rest := map[string][]string{"go": trimmedLines(code), "text": trimmedLines(strings.ReplaceAll(output, "\t//", ""))}
		for _, block := range blocks {
			kind := block[1]
			for _, line := range trimmedLines(block[2]) {
				i := slices.Index(rest[kind], line)
				if i < 0 {
					t.Fatalf("%s shows a line that Example_guide does not have at that point: %s", page, line)
				}
				rest[kind] = rest[kind][i+1:]
			}
		}
	}
}

func trimmedLines(text string) (lines []string) {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}
