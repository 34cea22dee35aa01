//go:build linux

// Command sites indexes the documentation of Python and Linux with Nearword and
// with Pagefind, and then looks pages up by their titles, misspelt. It needs
// apt-get and npm.
//
//	go run ./sites [-runs 3] [-sample 300] [-seed 1]
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/nearword/nearword/bench/internal/command"
	"github.com/nearword/nearword/bench/internal/debian"
	"github.com/nearword/nearword/bench/internal/measure"
)

const pagefindPackage = "pagefind@1.6.0"

type site struct{ name, debianPackage, folder string }

type benchmark struct {
	cache, only  string
	runs, sample int
	seed         uint64
	misses       bool

	work   string // a scratch folder
	binary string // Nearword, built there
}

func main() {
	var b benchmark
	flag.StringVar(&b.cache, "cache", debian.DefaultCache(), "the folder that keeps Debian packages")
	flag.StringVar(&b.only, "site", "", "python or linux (default: both)")
	flag.IntVar(&b.runs, "runs", 3, "times to index each site with each program; the median counts")
	flag.IntVar(&b.sample, "sample", 300, "titles to look up in each site")
	flag.Uint64Var(&b.seed, "seed", 1, "the seed of the sample and its typos")
	flag.BoolVar(&b.misses, "misses", false, "list the titles that are not found")
	flag.Parse()
	if err := b.run(context.Background()); err != nil {
		fmt.Fprintln(os.Stderr, "sites:", err)
		os.Exit(1)
	}
}

func (b *benchmark) path(name string) string { return filepath.Join(b.work, name) }

func (b *benchmark) run(ctx context.Context) (err error) {
	if b.runs < 1 || b.sample < 1 || !slices.Contains([]string{"", "python", "linux"}, b.only) {
		return errors.New("-runs and -sample must be at least 1, and -site either python or linux")
	}
	if b.work, err = os.MkdirTemp("", "sites"); err != nil {
		return err
	}
	defer os.RemoveAll(b.work)
	if b.binary, err = command.Build(ctx, b.work); err != nil {
		return err
	}
	if _, err := measure.Process(exec.Command("npm", "install", "--prefix", b.work, pagefindPackage)); err != nil {
		return err
	}
	fmt.Println(measure.Machine())
	for _, s := range []site{
		{"python", "python3.11-doc", "usr/share/doc/python3.11/html"},
		{"linux", "linux-doc-6.1", "usr/share/doc/linux-doc-6.1/html"},
	} {
		if b.only != "" && b.only != s.name {
			continue
		}
		root, err := debian.Unpack(ctx, b.cache, s.debianPackage)
		if err != nil {
			return err
		}
		fmt.Printf("\n%s\n", s.debianPackage)
		folder := filepath.Join(root, s.folder)
		if err := b.compareTimes(folder); err != nil {
			return err
		}
		if err := b.findTitles(folder); err != nil {
			return err
		}
	}
	return nil
}

// compareTimes runs the two programs in turn, and leaves Nearword's index behind.
func (b *benchmark) compareTimes(folder string) error {
	// The npm package's own command would add the start of Node.js to Pagefind's time.
	binaries, _ := filepath.Glob(b.path("node_modules/@pagefind/*/bin/pagefind_extended"))
	if len(binaries) == 0 {
		return fmt.Errorf("%s has no program for this machine", pagefindPackage)
	}
	commands := [][]string{
		{b.binary, "index", "--index", b.path("index"), folder},
		{binaries[0], "--site", folder, "--output-path", b.path("pagefind")},
	}
	outputs := []string{b.path("index"), b.path("pagefind")}
	costs := make([][]measure.Cost, len(commands))
	for range b.runs {
		for i, args := range commands {
			if err := os.RemoveAll(outputs[i]); err != nil {
				return err
			}
			c, err := measure.Process(exec.Command(args[0], args[1:]...))
			if err != nil {
				return err
			}
			costs[i] = append(costs[i], c)
		}
	}
	ours, theirs := median(costs[0]), median(costs[1])
	fmt.Printf("  Nearword  %s\n  Pagefind  %s\n", describe(ours), describe(theirs))
	fmt.Printf("  ratio     %.2f of the time, %.2f of the CPU\n", ours.Wall.Seconds()/theirs.Wall.Seconds(), ours.CPU.Seconds()/theirs.CPU.Seconds())
	return nil
}

func describe(c measure.Cost) string {
	return fmt.Sprintf("%.2f s, %.2f s of CPU, %d MiB", c.Wall.Seconds(), c.CPU.Seconds(), c.Peak>>20)
}

func median(costs []measure.Cost) measure.Cost {
	slices.SortFunc(costs, func(a, b measure.Cost) int { return cmp.Compare(a.Wall, b.Wall) })
	return costs[len(costs)/2]
}
