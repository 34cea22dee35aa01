//go:build linux

package main

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"slices"
	"time"

	"golang.org/x/sys/unix"

	"github.com/nearword/nearword/bench/speed/internal/driver"
)

// A searcher is a driver's process, which has an index open. It lasts through
// all rounds, so that Lucene stays compiled, and sleeps while others are timed.
type searcher struct {
	*driver.Client
	engine *engine
	cmd    *exec.Cmd
	stdin  io.Closer
}

// startSearcher starts an engine's driver, with flags, on the index of an input.
func (b *bench) startSearcher(e *engine, input string, flags ...string) (*searcher, error) {
	dir, err := b.ensureIndex(e, input)
	if err != nil {
		return nil, err
	}
	cmd := b.command(slices.Concat(e.driver, flags, []string{"search", dir})...)
	cmd.Env = append(os.Environ(), e.env...)
	stdin, inErr := cmd.StdinPipe()
	stdout, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr, cmd.Start()); err != nil {
		return nil, err
	}
	s := &searcher{engine: e, cmd: cmd, stdin: stdin}
	if s.Client, err = driver.NewClient(stdin, stdout); err != nil {
		s.stop()
		return nil, err
	}
	e.version = s.Version
	return s, nil
}

// stop ends the process. One that failed has said why on standard error.
func (s *searcher) stop() {
	_ = s.stdin.Close()
	_ = s.cmd.Wait()
}

// cpu returns the processor time that the process has used.
func (s *searcher) cpu() (time.Duration, error) {
	var used unix.Timespec
	err := unix.ClockGettime(int32(^s.cmd.Process.Pid<<3|2), &used) // the id that clock_getcpuclockid gives
	return time.Duration(used.Nano()), err
}

// passes runs all the queries again and again until roundTime has passed,
// and returns the microseconds of each run, and the searches a second.
func (s *searcher) passes(kind string, queries []string, byCPU bool) (micros series, rate float64, err error) {
	before, beforeErr := s.cpu()
	start := time.Now()
	for len(micros) == 0 || time.Since(start) < roundTime {
		nanos, err := s.Time(kind, queries)
		if err != nil {
			return nil, 0, err
		}
		micros = append(micros, nanos...)
	}
	rate, scale := float64(len(micros))/time.Since(start).Seconds(), 1e-3
	if byCPU {
		after, afterErr := s.cpu()
		err = errors.Join(beforeErr, afterErr)
		scale *= float64(after-before) / (micros.mean() * float64(len(micros)))
	}
	for i := range micros {
		micros[i] *= scale
	}
	return micros, rate, err
}
