package driver

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"runtime/pprof"
)

// A Program is a driver written in Go.
type Program struct {
	Index func(documents, dir string) error
	Merge func(dir string) error // nil if the index is searched as it was made
	Open  func(dir string) (s Searcher, version string, err error)
}

// Main runs the command on the command line, and exits if that fails.
func (p Program) Main() {
	threads := flag.Int("threads", 1, "search on `N` threads, which also collect the garbage")
	profile := flag.String("cpuprofile", "", "write a CPU profile to `FILE`")
	flag.Parse()
	if err := profiled(*profile, func() error { return p.run(flag.Args(), *threads) }); err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", os.Args[0], err)
		os.Exit(1)
	}
}

func (p Program) run(args []string, threads int) error {
	switch {
	case len(args) == 3 && args[0] == "index":
		return p.Index(args[1], args[2])
	case len(args) == 2 && args[0] == "merge" && p.Merge != nil:
		return p.Merge(args[1])
	case len(args) == 2 && args[0] == "search":
		runtime.GOMAXPROCS(threads)
		s, version, err := p.Open(args[1])
		if err != nil {
			return err
		}
		return Serve(os.Stdin, os.Stdout, version, s, threads)
	}
	return fmt.Errorf("%q is not a command of this driver", args)
}

func profiled(path string, work func() error) error {
	if path == "" {
		return work()
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	if err = pprof.StartCPUProfile(file); err == nil {
		err = work()
		pprof.StopCPUProfile()
	}
	return errors.Join(err, file.Close())
}
