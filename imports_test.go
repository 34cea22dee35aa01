package nearword

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/nearword/nearword"

// mayImport lists what each part of the module may import besides itself. A part
// is a top-level folder, a package under internal, or the root, which is ".".
// Each part comes before all that it imports, so imports point one way.
var mayImport = []struct{ part, imports string }{
	{"cmd", "server . eval query corpus approx analysis internal/wordlist internal/spelling internal/textfile internal/document internal/version internal/bug"},
	{"server", ". query corpus approx analysis internal/fault internal/index/segment internal/index/storage internal/textfile internal/document internal/version internal/bug"},
	{"internal/tools/golden", "."},
	{".", "query invertedindex internal/filter corpus approx internal/importer internal/document internal/bug"},
	{"internal/importer", "invertedindex corpus internal/readhook internal/index/segment internal/index/docstore internal/document"},
	{"eval", "corpus internal/textfile"},
	{"query", "invertedindex internal/filter internal/fault internal/index/segment vocab approx analysis internal/english internal/spelling internal/index/postings internal/index/column internal/index/docstore internal/document internal/bug"},
	{"invertedindex", "internal/filter internal/fault internal/index/segment vocab approx analysis internal/index/column internal/index/docstore internal/index/checked internal/index/storage internal/index/intern internal/document internal/bug"},
	{"internal/filter", "internal/index/segment internal/fault internal/index/column internal/document"},
	{"internal/fault", "approx"},
	{"internal/index/segment", "vocab approx analysis internal/index/postings internal/index/column internal/index/docstore internal/index/packed internal/index/checked internal/index/intern internal/document internal/bug"},
	{"corpus", "internal/readhook internal/textfile internal/document internal/bug"},
	{"internal/tools/scowl", "analysis internal/english"},
	{"internal/tools/release", "internal/version"},
	{"internal/wordlist", "approx internal/spelling internal/textfile"},
	{"vocab", "approx internal/index/packed internal/index/intern"},
	{"internal/index/postings", "internal/index/packed"},
	{"internal/index/column", "internal/index/packed internal/index/intern internal/document"},
	{"internal/index/docstore", "internal/index/packed internal/index/checked internal/document"},
	{"internal/index/checked", "internal/bug"},
}

func partOf(path string) string {
	folders := strings.Split(strings.TrimPrefix(path, module), "/")
	switch {
	case len(folders) == 1:
		return "."
	case folders[1] == "internal" && (folders[2] == "index" || folders[2] == "tools"):
		return strings.Join(folders[1:4], "/")
	case folders[1] == "internal":
		return strings.Join(folders[1:3], "/")
	}
	return folders[1]
}

func goList(t *testing.T, args ...string) []string {
	out, err := exec.Command("go", append([]string{"list"}, args...)...).Output()
	if err != nil {
		t.Fatalf("go list: %v", err)
	}
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

func TestImportsPointOneWay(t *testing.T) {
	allowed := map[string][]string{}
	for _, row := range mayImport {
		allowed[row.part] = strings.Fields(row.imports)
		for _, lower := range allowed[row.part] {
			if allowed[lower] != nil {
				t.Errorf("the table lets %s import %s, which stands above it", row.part, lower)
			}
		}
	}
	for _, line := range goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		paths := strings.Fields(line)
		for _, path := range paths[1:] {
			if !strings.HasPrefix(path, module) {
				continue
			}
			if from, to := partOf(paths[0]), partOf(path); from != to && !slices.Contains(allowed[from], to) {
				t.Errorf("%s imports %s", paths[0], path)
			}
		}
	}
}

func TestTheLibraryLinksNoServerOrCommand(t *testing.T) {
	for _, path := range goList(t, "-deps", ".") {
		for _, heavy := range []string{module + "/server", module + "/corpus/pdf", "nats-io", "pdfium", "wazero", "spf13", "prometheus"} {
			if strings.Contains(path, heavy) {
				t.Errorf("importing the root package links %s", path)
			}
		}
	}
}
