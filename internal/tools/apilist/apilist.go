// Package apilist lists what a module's users can name or reach, a line for each
// thing, so that a test can tell when a promise to them is broken.
//
// The lines leave out what may change freely: the names of parameters, the order
// of declarations, and the home of an internal type that has a public alias.
package apilist

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// List returns the sorted lines for the module whose root is dir.
func List(dir string) ([]string, error) {
	module, packages, err := load(dir)
	if err != nil {
		return nil, err
	}
	l := newLister(module, packages)
	for _, pkg := range packages {
		l.declarations(pkg)
	}
	for i := 0; i < len(l.reached); i++ { // members reach further types
		l.members(l.reached[i])
	}
	slices.Sort(l.lines)
	return slices.Compact(l.lines), nil
}

// load reads the importable packages from what the compiler exports, which the
// build cache mostly holds already. They are in order of path.
func load(dir string) (module string, packages []*types.Package, err error) {
	var messages bytes.Buffer
	cmd := exec.Command("go", "list", "-export", "-json=ImportPath,Name,Export,Module", "./...")
	cmd.Dir, cmd.Stderr = dir, &messages
	out, err := cmd.Output()
	if err != nil {
		return "", nil, fmt.Errorf("go list: %w\n%s", err, &messages)
	}
	exports := map[string]string{}
	imports := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exports[path])
	})
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var listed struct {
			ImportPath, Name, Export string
			Module                   struct{ Path string }
		}
		if err := decoder.Decode(&listed); err != nil {
			return "", nil, err
		}
		if listed.Name == "main" || listed.Export == "" || isInternal(listed.ImportPath) {
			continue
		}
		module, exports[listed.ImportPath] = listed.Module.Path, listed.Export
		pkg, err := imports.Import(listed.ImportPath)
		if err != nil {
			return "", nil, err
		}
		packages = append(packages, pkg)
	}
	slices.SortFunc(packages, func(a, b *types.Package) int { return strings.Compare(a.Path(), b.Path()) })
	return module, packages, nil
}

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }
