// Command prepare writes one input of the speed benchmark to standard output:
//
//	prepare CACHE documents|faceted|tenfold|queries
//
// It is a process of its own because Linux counts a parent's peak memory into
// its children's, so the benchmark itself must stay small.
package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"log"
	"os"
	"slices"

	"github.com/nearword/nearword/bench/internal/debian"
	"github.com/nearword/nearword/bench/internal/english"
	"github.com/nearword/nearword/bench/internal/gcide"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: prepare CACHE documents|faceted|tenfold|queries")
	}
	if err := run(context.Background(), os.Args[1], os.Args[2]); err != nil {
		log.Fatal("prepare: ", err)
	}
}

func run(ctx context.Context, cache, input string) error {
	root, err := debian.Unpack(ctx, cache, gcide.Package)
	if err != nil {
		return err
	}
	documents, err := gcide.Read(root)
	if err != nil {
		return err
	}
	switch input {
	case "documents":
		return writeLines(slices.Values(documents))
	case "faceted":
		return writeLines(withFacets(documents))
	case "tenfold":
		return writeLines(grow(documents, 10))
	case "queries":
		pairs, err := english.Misspellings(ctx, cache)
		if err != nil {
			return err
		}
		return json.NewEncoder(os.Stdout).Encode(newSampler(documents, pairs).sets(1000))
	}
	return fmt.Errorf("no input is called %q", input)
}

func writeLines[T any](records iter.Seq[T]) error {
	out := bufio.NewWriter(os.Stdout)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for record := range records {
		if err := encoder.Encode(record); err != nil {
			return err
		}
	}
	return out.Flush()
}
