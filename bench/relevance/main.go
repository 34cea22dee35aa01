// Command relevance measures the default ranking on test collections and on
// searches for a known title, with seeded typos, and prints Markdown tables.
// With -lucene, which needs a JDK, it measures Lucene on the same tasks.
//
//	go run ./relevance -data DIR [-lucene] [-seeds N] [-rows clean,film] [-failures]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"github.com/nearword/nearword/bench/internal/debian"
)

type settings struct {
	data, cache, rows  string
	seed               uint64
	seeds, count       int
	failures, feedback bool
	lucene             bool
}

func main() {
	var s settings
	flag.StringVar(&s.data, "data", os.Getenv("NEARWORD_TESTDATA"), "the `folder` that holds ir/, site/ and spelling/; $NEARWORD_TESTDATA by default")
	flag.StringVar(&s.cache, "cache", debian.DefaultCache(), "the `folder` in which Debian's packages are kept")
	flag.StringVar(&s.rows, "rows", "", "only the rows whose `names` start with one of these: "+strings.Join(rowNames(), ","))
	flag.Uint64Var(&s.seed, "seed", 1, "the seed of the samples and the typos")
	flag.IntVar(&s.seeds, "seeds", 1, "measure with `N` seeds, from -seed on")
	flag.BoolVar(&s.lucene, "lucene", false, "measure Lucene too")
	flag.IntVar(&s.count, "count", 1000, "the topics in each task that is sampled")
	flag.BoolVar(&s.failures, "failures", false, "list the searches that failed, in the rows that judge each search")
	flag.BoolVar(&s.feedback, "feedback", false, "search with relevance feedback, which is not the default")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := run(ctx, s, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "relevance:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, s settings, out io.Writer) error {
	rows, err := chooseRows(s.rows)
	if err != nil {
		return err
	}
	if s.count < 1 || s.seeds < 1 {
		return errors.New("-count and -seeds must be at least 1")
	}
	b := newBench(s)
	if s.lucene {
		dir, err := os.MkdirTemp("", "relevance-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(dir)
		if b.classPath, err = compileRanker(ctx, s.cache, dir); err != nil {
			return err
		}
	}
	var results []result
	for _, r := range rows {
		fmt.Fprintln(os.Stderr, "Measuring", r.name)
		measured, err := b.measure(ctx, r)
		if err != nil {
			return errors.Join(fmt.Errorf("%s: %w", r.name, err), b.close())
		}
		results = append(results, measured)
	}
	return errors.Join(writeReport(out, s, results), b.close())
}
