//go:build unix

// Command updates measures what many small commits do to an index, and what it
// costs to index a site that has not changed. It needs apt-get.
//
//	go run ./updates [-commits 10000] [-only commits|site] [-page ../docs/updates.md]
package main

import (
	"context"
	"flag"
	"fmt"
	"os"

	"github.com/nearword/nearword/bench/internal/debian"
	"github.com/nearword/nearword/bench/internal/measure"
	"github.com/nearword/nearword/bench/internal/report"
)

type benchmark struct {
	cache, only, page string
	commits           int

	work string // a scratch folder
}

func main() {
	var b benchmark
	flag.StringVar(&b.cache, "cache", debian.DefaultCache(), "the folder that keeps Debian packages")
	flag.StringVar(&b.only, "only", "", "commits or site (default: both)")
	flag.StringVar(&b.page, "page", "", "the document to put the figures in")
	flag.IntVar(&b.commits, "commits", 10_000, "how many commits of one document to make")
	flag.Parse()
	if err := b.run(context.Background()); err != nil {
		fmt.Fprintln(os.Stderr, "updates:", err)
		os.Exit(1)
	}
}

func (b *benchmark) run(ctx context.Context) error {
	if b.commits < 10 || b.only != "" && b.only != "commits" && b.only != "site" {
		return fmt.Errorf("-commits must be at least 10, and -only either commits or site")
	}
	page, err := report.Open(b.page, os.Stdout)
	if err != nil {
		return err
	}
	b.work, err = os.MkdirTemp("", "updates")
	if err != nil {
		return err
	}
	defer os.RemoveAll(b.work)
	for _, part := range []struct {
		name    string
		measure func(context.Context) (*report.Table, error)
	}{{"commits", b.smallCommits}, {"site", b.unchangedSite}} {
		if b.only != "" && b.only != part.name {
			continue
		}
		table, err := part.measure(ctx)
		if err != nil {
			return err
		}
		if err := page.Fill(part.name, fmt.Sprintf("%s\nMeasured on %s.\n", table, measure.Machine())); err != nil {
			return err
		}
	}
	return nil
}
