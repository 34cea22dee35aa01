// Command matchers compares the dictionary matchers with one another and with
// vellum, and writes the tables and plots of docs/matchers.md.
//
//	cd bench && go run ./matchers
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/nearword/nearword/bench/internal/debian"
	"github.com/nearword/nearword/bench/internal/english"
	"github.com/nearword/nearword/bench/internal/report"
)

// maxDepth is the most edits that approx builds a table for.
const maxDepth = 3

// A workload is what the experiments run on.
type workload struct {
	words   []string // sorted and distinct
	queries []string
	repeat  time.Duration // for how long a quick measurement is repeated
}

// An experiment fills its sections of the page.
type experiment struct {
	name string
	run  func(workload, *report.Page) error
}

func experiments() []experiment {
	return []experiment{{"peer", comparePeer}, {"methods", compareMethods}, {"far", compareFar}, {"keystrokes", compareKeystrokes}}
}

func main() {
	log.SetFlags(0)
	if err := run(context.Background()); err != nil {
		log.Fatal("matchers: ", err)
	}
}

func run(ctx context.Context) error {
	cache := flag.String("cache", debian.DefaultCache(), "keep Debian packages in `DIR`")
	wordsFile := flag.String("words", "", "search the first word of each line of `FILE` (default: wamerican-insane)")
	queriesFile := flag.String("queries", "", "look up the first word of each line of `FILE` (default: codespell's misspellings)")
	count := flag.Int("count", 1000, "use at most `N` queries")
	only := flag.String("only", "", "run one experiment by `NAME`: peer, methods, far or keystrokes")
	path := flag.String("page", "../docs/matchers.md", "update the tables in `FILE` and the plots beside it; if empty, only print")
	flag.Parse()

	chosen := slices.DeleteFunc(experiments(), func(e experiment) bool { return *only != "" && e.name != *only })
	if len(chosen) == 0 {
		return fmt.Errorf("no experiment is called %q", *only)
	}
	p, err := report.Open(*path, os.Stdout)
	if err != nil {
		return err
	}
	runtime.GOMAXPROCS(1)
	for _, e := range chosen {
		w, err := load(ctx, *cache, *wordsFile, *queriesFile, *count) // afresh, so that an experiment can free it
		if err != nil {
			return err
		}
		if err := e.run(w, p); err != nil {
			return fmt.Errorf("%s: %w", e.name, err)
		}
	}
	return nil
}

func load(ctx context.Context, cache, wordsFile, queriesFile string, count int) (w workload, err error) {
	w.repeat = 300 * time.Millisecond
	if wordsFile == "" {
		w.words, err = english.Words(ctx, cache)
	} else {
		w.words, err = firstWords(wordsFile)
	}
	if err != nil {
		return w, err
	}
	w.words = slices.Compact(slices.Sorted(slices.Values(w.words)))
	if queriesFile == "" {
		w.queries, err = misspellingsOf(ctx, cache, w.words)
	} else {
		w.queries, err = firstWords(queriesFile)
	}
	if err == nil && (len(w.words) < 64 || len(w.queries) == 0 || count < 1) {
		err = errors.New("the experiments need at least 64 words and one query")
	}
	w.queries = w.queries[:max(0, min(count, len(w.queries)))]
	return w, err
}

func firstWords(path string) (words []string, err error) {
	text, err := os.ReadFile(path)
	for line := range strings.Lines(strings.TrimPrefix(string(text), "\uFEFF")) {
		if fields := strings.Fields(line); len(fields) > 0 {
			words = append(words, fields[0])
		}
	}
	return words, err
}

// misspellingsOf returns those that are not words themselves, shuffled.
func misspellingsOf(ctx context.Context, cache string, words []string) (queries []string, err error) {
	pairs, err := english.Misspellings(ctx, cache)
	for _, pair := range pairs {
		_, wrong := slices.BinarySearch(words, pair.Wrong)
		if _, right := slices.BinarySearch(words, pair.Right); right && !wrong {
			queries = append(queries, pair.Wrong)
		}
	}
	return shuffled(queries), err
}

// shuffled returns a copy in an order that is the same on every run.
func shuffled(words []string) []string {
	words = slices.Clone(words)
	rand.New(rand.NewPCG(1, 0)).Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	return words
}
