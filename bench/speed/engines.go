//go:build linux

package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nearword/nearword/bench/internal/debian"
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

func (e *engine) isPeer() bool { return e.name != "nearword" }

func (e *engine) indexCommand(documents, dir string) []string {
	if e.isPeer() {
		return slices.Concat(e.indexer, []string{"index", documents, dir})
	}
	return slices.Concat(e.indexer, []string{"index", documents, "--index", dir})
}

func (b *bench) buildEngine(name string) (*engine, error) {
	switch name {
	case "nearword":
		return b.buildNearword()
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

func (b *bench) buildNearword() (*engine, error) {
	const command = "../../cmd/nearword"
	program, err := b.goBuild("nearword", command)
	if err != nil {
		return nil, err
	}
	// The driver is optimised by the command's profile, if the command is.
	guide := filepath.Join(b.source, command, "default.pgo")
	if _, err := os.Stat(guide); err != nil {
		guide = "off"
	}
	driver, err := b.goBuild("nearword-driver", "drivers/nearword", "-pgo", guide)
	return &engine{
		name: "nearword", title: "Nearword", kinds: exactKinds("fuzzy", "full"),
		indexer: []string{program}, driver: []string{driver},
	}, err
}

func (b *bench) buildGoPeer(e *engine) (*engine, error) {
	program, err := b.goBuild(e.name+"-driver", "drivers/"+e.name)
	e.indexer, e.driver = []string{program}, []string{program}
	return e, err
}

func (b *bench) buildLucene() (*engine, error) {
	classes := []string{b.path("bin")}
	for name, patterns := range map[string][]string{
		"liblucene8-java":     {"lucene-core-*.jar", "lucene-analyzers-common-*.jar"},
		"libgoogle-gson-java": {"gson.jar"},
	} {
		root, err := debian.Unpack(b.ctx, b.cache, name)
		if err != nil {
			return nil, err
		}
		for _, pattern := range patterns {
			jars, _ := filepath.Glob(filepath.Join(root, "usr/share/java", pattern)) // fails only on a bad pattern
			classes = append(classes, jars...)
		}
	}
	path := strings.Join(classes, ":")
	source := filepath.Join(b.source, "drivers/lucene/LuceneDriver.java")
	// The throughput collectors suit a benchmark better than the default one does.
	return &engine{
		name: "lucene", title: "Lucene", kinds: exactKinds("fuzzy"),
		indexer: []string{"java", "-Xmx512m", "-XX:+UseParallelGC", "-cp", path, "LuceneDriver"},
		driver:  []string{"java", "-Xms512m", "-Xmx512m", "-XX:+UseSerialGC", "-cp", path, "LuceneDriver"},
	}, b.command("javac", "-Xlint:all", "-Werror", "-cp", path, "-d", b.path("bin"), source).Run()
}
