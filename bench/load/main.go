// Command load runs "nearword serve" on loopback with GCIDE, and has many
// connections search as they type while another writes.
//
//	go run ./load [-connections 64] [-time 30s] [-writes 10]
//
// With -overload it checks instead that a key which can only search cannot exhaust
// the server. It fails if an ordinary search or write does, or if the server's memory
// passes 1 GB.
//
//	go run ./load -overload [-time 30s]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"time"

	"github.com/nearword/nearword/bench/internal/debian"
	"github.com/nearword/nearword/bench/internal/gcide"
	"github.com/nearword/nearword/bench/internal/measure"
)

type workload struct {
	connections, writes int
	letters             int
	overload            bool
	length, pause       time.Duration
	binary, cache       string
	docs                []gcide.Document
}

func main() {
	var w workload
	flag.IntVar(&w.connections, "connections", 64, "connections that search")
	flag.IntVar(&w.writes, "writes", 10, "writes a second, each replacing ten documents")
	flag.DurationVar(&w.length, "time", 30*time.Second, "how long to run, at most 10m")
	flag.DurationVar(&w.pause, "pause", 0, "the wait between an answer and the next keystroke")
	flag.IntVar(&w.letters, "letters", 1, "search once the word being typed has this many letters")
	flag.BoolVar(&w.overload, "overload", false, "send each kind of excessive request for -time, and then all at once")
	flag.StringVar(&w.binary, "binary", "", "the nearword to run (default: build it)")
	flag.StringVar(&w.cache, "cache", debian.DefaultCache(), "the folder that keeps Debian packages")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := w.measure(ctx); err != nil {
		fmt.Fprintln(os.Stderr, "load:", err)
		os.Exit(1)
	}
}

func (w *workload) measure(ctx context.Context) (err error) {
	if w.letters < 1 || w.connections < 1 || w.connections > 1000 || w.writes < 1 || w.writes > 1000 || w.length < time.Second || w.length > 10*time.Minute {
		return errors.New("-connections and -writes must be from 1 to 1000, -letters at least 1, and -time from 1s to 10m")
	}
	if w.docs, err = gcide.Load(ctx, w.cache); err != nil {
		return err
	}
	s, err := start(ctx, w.binary, w.connections)
	if err != nil {
		return err
	}
	defer func() {
		err = errors.Join(err, s.stop())
		fmt.Printf("the server used %.1f s of CPU, indexing included\n", s.cpu().Seconds())
	}()
	began := time.Now()
	if _, _, err := s.write(ctx, w.docs); err != nil {
		return err
	}
	fmt.Printf("%s\n%d documents sent and indexed in %.1f s\n", measure.Machine(), len(w.docs), time.Since(began).Seconds())
	if w.overload {
		return w.runOverloads(ctx, s)
	}
	return w.run(ctx, s).report(w)
}

func (r *results) report(w *workload) error {
	fmt.Printf("%d connections, %v: %d searches, %.0f a second, %d errors\n",
		w.connections, w.length, len(r.searches), float64(len(r.searches))/r.took.Seconds(), len(r.faults))
	fmt.Printf("%-22s %8s %9s %9s\n", "", "count", "p50 ms", "p99 ms")
	for _, row := range []struct {
		name  string
		times measure.Times
	}{{"search", r.searches}, {"write, to its 202", r.accepted}, {"write, until applied", r.applied}} {
		fmt.Printf("%-22s %8d %9.1f %9.1f\n", row.name, len(row.times), row.times.Milliseconds(50), row.times.Milliseconds(99))
	}
	if len(r.samples) > 0 {
		const route = `{route="POST /indexes/{indexUid}/search"}`
		last := r.samples[len(r.samples)-1]
		total, queued, engine := last["nearword_http_request_seconds_sum"+route], last["nearword_http_queue_seconds_total"+route], last["nearword_http_engine_seconds_total"+route]
		fmt.Printf("of a search's time in the server, %.0f%% is waiting for a turn; of the rest, %.0f%% is outside the engine\n",
			100*queued/total, 100*(1-engine/(total-queued)))
	}
	for _, name := range []string{"heap_live_bytes", "memory_bytes"} {
		fmt.Printf("%-16s MB", name)
		for _, sample := range r.samples {
			fmt.Printf(" %5.0f", sample["nearword_"+name]/1e6)
		}
		fmt.Println()
	}
	return errors.Join(r.faults[:min(len(r.faults), 5)]...)
}
