//go:build linux

package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nearword/nearword/bench/internal/debian"
	"github.com/nearword/nearword/bench/internal/lucene"
)

// An engine is the command lines that run one.
type engine struct {
	name, title string
	version     string   // known once it has searched
	kinds       []string // of query, that it has

	indexer []string // before the documents and the folder
	driver  []string // before a command of package driver
	env     []string
}

func engineNames() []string { return []string{"nearword", "lucene", "bleve", "fts5"} }

func exactKinds(more ...string) []string {
	return append([]string{"any", "all", "phrase", "prefix", "stored"}, more...)
}

func (e *engine) isPeer() bool { return e.name != "nearword" && e.name != "baseline" }

func (e *engine) indexCommand(documents, dir string) []string {
	if e.isPeer() {
		return slices.Concat(e.indexer, []string{"index", documents, dir})
	}
	return slices.Concat(e.indexer, []string{"index", documents, "--index", dir})
}

func (b *bench) buildEngine(name string) (*engine, error) {
	switch name {
	case "nearword":
		return b.buildNearword(&engine{name: name, title: "Nearword"}, b.checkout())
	case "baseline":
		return b.buildBaseline()
	case "lucene":
		return b.buildLucene()
	case "bleve":
		return b.buildGoPeer(&engine{name: name, title: "Bleve", kinds: exactKinds("fuzzy")})
	}
	root, err := debian.Unpack(b.ctx, b.cache, "libsqlite3-0")
	if err != nil {
		return nil, err
	}
	folders, _ := filepath.Glob(filepath.Join(root, "usr/lib/*-linux-*")) // fails only on a bad pattern
	env := []string{"LD_LIBRARY_PATH=" + strings.Join(folders, ":")}
	return b.buildGoPeer(&engine{name: name, title: "FTS5", kinds: exactKinds(), env: env})
}

// buildNearword builds the command and the driver of the code in a checkout.
func (b *bench) buildNearword(e *engine, checkout string) (*engine, error) {
	command := filepath.Join(checkout, "cmd/nearword")
	program, err := b.goBuild(e.name, command)
	if err != nil {
		return nil, err
	}
	// The driver is optimised by the command's profile, if the command is.
	guide := filepath.Join(command, "default.pgo")
	if _, err := os.Stat(guide); err != nil {
		guide = "off"
	}
	driver, err := b.goBuild(e.name+"-driver", filepath.Join(checkout, "bench/speed/drivers/nearword"), "-pgo", guide)
	e.kinds, e.indexer, e.driver = exactKinds("fuzzy", "full"), []string{program}, []string{driver}
	return e, err
}

func (b *bench) buildGoPeer(e *engine) (*engine, error) {
	program, err := b.goBuild(e.name+"-driver", filepath.Join(b.source, "drivers", e.name))
	e.indexer, e.driver = []string{program}, []string{program}
	return e, err
}

func (b *bench) buildLucene() (*engine, error) {
	path, err := lucene.Compile(b.ctx, b.cache, filepath.Join(b.source, "drivers/lucene/LuceneDriver.java"), b.path("bin"))
	// The throughput collectors suit a benchmark better than the default one does.
	return &engine{
		name: "lucene", title: "Lucene", kinds: exactKinds("fuzzy"),
		indexer: []string{"java", "-Xmx512m", "-XX:+UseParallelGC", "-cp", path, "LuceneDriver"},
		driver:  []string{"java", "-Xms512m", "-Xmx512m", "-XX:+UseSerialGC", "-cp", path, "LuceneDriver"},
	}, err
}
