//go:build linux

package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/nearword/nearword/bench/internal/report"
)

// A bench is one run, with its work folder.
type bench struct {
	options
	ctx     context.Context
	out     *report.Page
	source  string    // the folder of this package
	all     []*engine // Nearword first, then the baseline if there is one
	queries map[string][]string

	indexed     map[string]bool // the folders of the indexes made in this run
	indexing    []indexing      // of each engine, if measured
	comparisons []comparison
	changes     []change // since the baseline
}

func newBench(ctx context.Context, o options, out *report.Page) (*bench, error) {
	b := &bench{options: o, ctx: ctx, out: out, indexed: map[string]bool{}}
	source, err := b.command("go", "list", "-f", "{{.Dir}}", "github.com/nearword/nearword/bench/speed").Output()
	if err != nil {
		return nil, fmt.Errorf("run this in the repository's bench folder: %w", err)
	}
	b.source = strings.TrimSpace(string(source))
	if b.work, err = filepath.Abs(b.work); err != nil {
		return nil, err
	}
	for _, dir := range []string{b.path("bin"), b.path("data"), b.path("indexes"), b.profiles} {
		if err := os.MkdirAll(dir, 0o755); dir != "" && err != nil {
			return nil, err
		}
	}
	for _, name := range o.engines {
		log.Print("Building ", name)
		e, err := b.buildEngine(name)
		if err != nil {
			return nil, fmt.Errorf("building %s: %w", name, err)
		}
		b.all = append(b.all, e)
	}
	return b, b.loadQueries()
}

func (b *bench) nearword() *engine { return b.all[0] }

func (b *bench) peers() []*engine { return b.all[len(b.versions()):] }

// checkout returns the top folder of the repository.
func (b *bench) checkout() string { return filepath.Join(b.source, "../..") }

func (b *bench) path(parts ...string) string { return filepath.Join(b.work, filepath.Join(parts...)) }

func (b *bench) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(b.ctx, args[0], args[1:]...)
	cmd.Stderr = os.Stderr
	return cmd
}

// goBuild builds the package in a folder.
func (b *bench) goBuild(name, dir string, flags ...string) (program string, err error) {
	program = b.path("bin", name)
	cmd := b.command(append([]string{"go", "build", "-buildvcs=false", "-o", program}, flags...)...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "CGO_ENABLED=0")
	return program, cmd.Run()
}

// input returns the file that the prepare command makes under a name.
func (b *bench) input(name string) (string, error) {
	path := b.path("data", name+".jsonl")
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	log.Print("Preparing ", path)
	program, err := b.goBuild("prepare", filepath.Join(b.source, "prepare"))
	if err != nil {
		return "", err
	}
	file, err := os.Create(path + ".part")
	if err != nil {
		return "", err
	}
	cmd := b.command(program, b.cache, name)
	cmd.Stdout = file
	// Synced, so that the disk is not still busy with it during a measurement.
	if err := errors.Join(cmd.Run(), file.Sync(), file.Close()); err != nil {
		return "", fmt.Errorf("preparing %s: %w", path, err)
	}
	return path, os.Rename(file.Name(), path)
}

func (b *bench) loadQueries() error {
	path, err := b.input("queries")
	if err != nil {
		return err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(text, &b.queries); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	for name, set := range b.queries {
		b.queries[name] = set[:min(len(set), b.count)]
	}
	return nil
}

// profileFlags returns the flags that make an engine's driver write a profile,
// if it is Nearword's.
func (b *bench) profileFlags(e *engine, name string) []string {
	if b.profiles == "" || e != b.nearword() {
		return nil
	}
	return []string{"-cpuprofile", filepath.Join(b.profiles, name+".prof")}
}
