//go:build linux

// Command speed times Nearword, Lucene, Bleve and SQLite FTS5 on the same
// documents and queries, and writes the tables and the chart of
// docs/benchmarks.md, which also gives the method.
//
//	cd bench && go run ./speed
//	go run ./speed -engines nearword -rows typo,typos -keep -cpuprofile profiles
//	go run ./speed -engines nearword -baseline main -skip scale
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nearword/nearword/bench/internal/debian"
	"github.com/nearword/nearword/bench/internal/report"
)

type options struct {
	cache, work, page, profiles string
	baselineSource              string
	engines, rows               []string
	rounds, count               int
	keep, cpu                   bool
}

// An experiment fills its sections of the page, if one of its rows is chosen.
type experiment struct {
	rows []string
	run  func(*bench) error
}

func experiments() []experiment {
	return []experiment{
		{[]string{"index"}, (*bench).compareIndexing},
		{searchRowNames(), (*bench).compareSearches},
		{[]string{"keystrokes"}, (*bench).timeKeystrokes},
		{[]string{"threads"}, (*bench).compareThreads},
		{[]string{"process"}, (*bench).compareProcesses},
		{[]string{"scale"}, (*bench).compareScales},
	}
}

func main() {
	log.SetFlags(0)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	o, err := parseFlags(os.Args[1:])
	if err == nil {
		err = run(ctx, o)
	}
	if err != nil {
		log.Fatal("speed: ", err)
	}
}

func parseFlags(args []string) (o options, err error) {
	var allRows []string
	for _, e := range experiments() {
		allRows = append(allRows, e.rows...)
	}
	flags := flag.NewFlagSet("speed", flag.ExitOnError)
	flags.StringVar(&o.cache, "cache", debian.DefaultCache(), "keep Debian packages in `DIR`")
	flags.StringVar(&o.work, "work", filepath.Join(filepath.Dir(debian.DefaultCache()), "speed"), "keep documents, programs and indexes in `DIR`")
	flags.StringVar(&o.page, "page", "", "update the tables in `FILE` and the chart beside it (default ../docs/benchmarks.md, if no other flag is given)")
	flags.StringVar(&o.profiles, "cpuprofile", "", "write Nearword's CPU profiles into `DIR`, one for each experiment")
	engines := flags.String("engines", strings.Join(engineNames(), ","), "run this `LIST` of engines; Nearword always runs")
	flags.StringVar(&o.baselineSource, "baseline", "", "also run the Nearword of this git `REVISION` or checkout, and print each row's ratio to it")
	rows := flags.String("rows", strings.Join(allRows, ","), "measure this `LIST` of rows")
	skip := flags.String("skip", "", "leave out this `LIST` of rows")
	flags.IntVar(&o.rounds, "rounds", 9, "measure everything in `N` rounds")
	flags.IntVar(&o.count, "count", 1000, "use at most `N` queries of each set")
	flags.BoolVar(&o.keep, "keep", false, "search the indexes that Nearword made in an earlier run, as the peers do")
	flags.BoolVar(&o.cpu, "cpu", false, "scale searches' times to the processor time used, which a busy machine disturbs less")
	_ = flags.Parse(args) // exits on an error
	if flags.NArg() > 0 || o.rounds < 1 || o.count < 1 {
		return o, errors.New("there are no arguments but flags, and -rounds and -count are at least 1")
	}
	if flags.NFlag() == 0 {
		o.page = "../docs/benchmarks.md"
	}
	if o.engines, err = chooseFrom(engineNames(), "nearword,"+*engines); err != nil {
		return o, err
	}
	if o.baselineSource != "" {
		o.engines = slices.Insert(o.engines, 1, "baseline")
	}
	if o.rows, err = chooseFrom(allRows, *rows); err != nil || *skip == "" {
		return o, err
	}
	skipped, err := chooseFrom(allRows, *skip)
	o.rows = slices.DeleteFunc(o.rows, func(row string) bool { return slices.Contains(skipped, row) })
	return o, err
}

// chooseFrom returns the names in a list with commas, in the order of all.
func chooseFrom(all []string, list string) ([]string, error) {
	chosen := strings.Split(list, ",")
	for _, name := range chosen {
		if !slices.Contains(all, name) {
			return nil, fmt.Errorf("%q is not one of %s", name, strings.Join(all, ", "))
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(name string) bool { return !slices.Contains(chosen, name) }), nil
}

func (o options) wants(row string) bool { return slices.Contains(o.rows, row) }

func run(ctx context.Context, o options) error {
	page, err := report.Open(o.page, os.Stdout)
	if err != nil {
		return err
	}
	b, err := newBench(ctx, o, page)
	if err != nil {
		return err
	}
	for _, e := range experiments() {
		if slices.ContainsFunc(e.rows, o.wants) {
			if err := e.run(b); err != nil {
				return err
			}
		}
	}
	if err := b.summarise(); err != nil {
		return err
	}
	if b.hasBaseline() {
		fmt.Print(changesTable(b.changes))
	}
	return nil
}
