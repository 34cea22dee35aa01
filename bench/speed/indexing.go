//go:build linux

package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/nearword/nearword/bench/internal/report"
)

const megabyte = 1e6

// A usage is what one whole process took.
type usage struct {
	wall, cpu time.Duration
	peak      float64 // resident bytes
	stderr    string
}

func (b *bench) runProcess(env []string, args ...string) (usage, error) {
	var stderr bytes.Buffer
	cmd := b.command(args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return usage{}, fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
	}
	wall, state := time.Since(start), cmd.ProcessState
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss) * 1024
	return usage{wall, state.UserTime() + state.SystemTime(), peak, stderr.String()}, nil
}

func (b *bench) indexDir(e *engine, input string) string {
	return b.path("indexes", e.name+"-"+input)
}

// index indexes an input afresh, into a folder that only adopt makes the one to
// search: an index that was cut short must not pass for a whole one.
func (b *bench) index(e *engine, input string, env ...string) (usage, error) {
	documents, err := b.input(input)
	if err != nil {
		return usage{}, err
	}
	log.Printf("Indexing %s with %s", input, e.title)
	dir := b.indexDir(e, input) + ".new"
	if err := os.RemoveAll(dir); err != nil {
		return usage{}, err
	}
	args := e.indexCommand(documents, dir)
	if input == "faceted" {
		args = append(args, "--fields", "title,body")
	}
	return b.runProcess(slices.Concat(e.env, env), args...)
}

// adopt readies for searching what index made last. A peer's index is merged
// into one segment, at no charge; Nearword's stays as it is.
func (b *bench) adopt(e *engine, input string) error {
	dir := b.indexDir(e, input)
	if e.isPeer() {
		if _, err := b.runProcess(e.env, slices.Concat(e.driver, []string{"merge", dir + ".new"})...); err != nil {
			return err
		}
	}
	b.indexed[dir] = true
	return errors.Join(os.RemoveAll(dir), os.Rename(dir+".new", dir))
}

// ensureIndex returns the folder of an index to search.
func (b *bench) ensureIndex(e *engine, input string) (string, error) {
	dir := b.indexDir(e, input)
	if _, err := os.Stat(dir); err == nil && (e.isPeer() || b.keep || b.indexed[dir]) {
		return dir, nil
	}
	if _, err := b.index(e, input); err != nil {
		return "", err
	}
	return dir, b.adopt(e, input)
}

// An indexing is an engine's figures, one for each round.
type indexing struct{ seconds, cpuSeconds, peak, size series }

func (b *bench) compareIndexing() error {
	b.indexing = make([]indexing, len(b.all))
	for range b.rounds {
		for i, e := range b.all {
			u, err := b.index(e, "documents")
			if err != nil {
				return err
			}
			x := &b.indexing[i]
			x.seconds, x.cpuSeconds = append(x.seconds, u.wall.Seconds()), append(x.cpuSeconds, u.cpu.Seconds())
			x.peak = append(x.peak, u.peak/megabyte)
		}
	}
	table := report.NewTable("Engine", "Wall time, s", "Processor time, s", "Peak memory, MB", "Index, MB")
	for i, e := range b.all {
		if err := b.adopt(e, "documents"); err != nil {
			return err
		}
		size, err := folderSize(b.indexDir(e, "documents"))
		if err != nil {
			return err
		}
		x := &b.indexing[i]
		x.size = series{size / megabyte}
		table.Add(e.title, x.seconds.median(), x.cpuSeconds.median(), x.peak.median(), x.size.median())
	}
	if b.hasBaseline() {
		current, earlier := b.indexing[0], b.indexing[1]
		b.changes = append(b.changes,
			change{"Indexing, s", current.seconds, earlier.seconds},
			change{"Indexing, processor s", current.cpuSeconds, earlier.cpuSeconds},
			change{"Peak memory in indexing, MB", current.peak, earlier.peak},
			change{"Index size, MB", current.size, earlier.size})
	}
	return errors.Join(b.out.Fill("indexing", table.String()), b.profileIndexing())
}

func (b *bench) profileIndexing() error {
	if b.profiles == "" {
		return nil
	}
	documents, err := b.input("documents")
	if err != nil {
		return err
	}
	dir := b.path("indexes", "profiled")
	_, err = b.runProcess(nil, slices.Concat(b.nearword().driver, b.profileFlags(b.nearword(), "index"), []string{"index", documents, dir})...)
	return errors.Join(err, os.RemoveAll(dir))
}

func folderSize(dir string) (size float64, err error) {
	err = filepath.WalkDir(dir, func(_ string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		info, err := entry.Info()
		if err == nil {
			size += float64(info.Size())
		}
		return err
	})
	return size, err
}
