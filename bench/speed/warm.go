//go:build linux

package main

import (
	"log"
	"time"
)

const (
	leastSweeps, mostSweeps = 4, 12
	sweepTime               = time.Second // for each trial
	idleShare               = 0.03        // of a sweep, for which a compiler that is done may still work
)

// warmJava runs trials that share a Java process until it has stopped compiling.
// No fixed time will do: a new kind of query makes it discard code compiled for
// an earlier one, and a busy machine starves the compiler's thread.
func warmJava(trials []*trial) error {
	if len(trials) == 0 {
		return nil
	}
	var before time.Duration
	for sweep := 1; sweep <= mostSweeps; sweep++ {
		start := time.Now()
		for _, t := range trials {
			if err := t.warm(); err != nil {
				return err
			}
		}
		after, err := trials[0].searcher.Compiling()
		if err != nil || sweep >= leastSweeps && (after-before).Seconds() < idleShare*time.Since(start).Seconds() {
			return err
		}
		before = after
	}
	log.Print("Warning: Java is still compiling, so Lucene's times may be too high")
	return nil
}

// warm runs the queries for sweepTime of the processor's.
func (t *trial) warm() error {
	before, err := t.searcher.cpu()
	for now := before; err == nil && now-before < sweepTime; {
		if _, err = t.searcher.Time(t.kind, t.queries); err == nil {
			now, err = t.searcher.cpu()
		}
	}
	return err
}
