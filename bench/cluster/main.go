//go:build unix

// Command cluster compares layouts of a cluster with a single server, on GCIDE.
// The nodes and a NATS server run in this process, and talk over loopback.
//
//	go run ./cluster [-documents n] [-searches 300] [-writes 100]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"

	"github.com/nearword/nearword/bench/internal/debian"
	"github.com/nearword/nearword/bench/internal/gcide"
	"github.com/nearword/nearword/bench/internal/measure"
	"github.com/nearword/nearword/bench/internal/report"
)

func main() {
	var w workload
	cache := flag.String("cache", debian.DefaultCache(), "the folder that keeps Debian packages")
	documents := flag.Int("documents", 0, "use only this many entries (default all)")
	flag.IntVar(&w.searches, "searches", 300, "searches of each layout")
	flag.IntVar(&w.writes, "writes", 100, "additions, and as many deletions, in each layout")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := run(ctx, w, *cache, *documents); err != nil {
		fmt.Fprintln(os.Stderr, "cluster:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, w workload, cache string, documents int) (err error) {
	if min(w.searches, w.writes) < 1 || max(w.searches, w.writes) > 100_000 || documents < 0 {
		return errors.New("-searches and -writes must be from 1 to 100000, and -documents cannot be negative")
	}
	if w.docs, err = gcide.Load(ctx, cache); err != nil {
		return err
	}
	if documents > 0 {
		w.docs = w.docs[:min(documents, len(w.docs))]
	}
	var all []figures
	for _, l := range layouts() {
		f, err := w.measure(ctx, l)
		if err != nil {
			return fmt.Errorf("%s: %w", l.name, err)
		}
		if all = append(all, f); f.answers != all[0].answers {
			return fmt.Errorf("%s: the hits are not those of the single server", l.name)
		}
	}
	fmt.Printf("%s; %s documents\n\n%s", measure.Machine(), report.Grouped(len(w.docs)), tables(all))
	return nil
}

func tables(all []figures) string {
	reads := report.NewTable("Layout", "Search, median ms", "Times one server's", "CPU ms", "Times one server's", "NATS messages")
	writes := report.NewTable("Layout", "To the 202, ms", "Then to visible, ms", "The same, p99", "For a deletion, ms", "CPU µs a document", "Bytes a document")
	for _, f := range all {
		search := f.search.Milliseconds(50)
		reads.Add(f.name, search, search/all[0].search.Milliseconds(50), f.searchCPU*1e3, f.searchCPU/all[0].searchCPU, f.messages)
		writes.Add(f.name, f.accepted.Milliseconds(50), f.added.Milliseconds(50), f.added.Milliseconds(99), f.deleted.Milliseconds(50), f.loadCPU*1e6, f.bytes)
	}
	return reads.String() + "\n" + writes.String()
}
