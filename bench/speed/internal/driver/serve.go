// Package driver is both ends of the talk between the speed benchmark and the
// process that holds an engine. A driver is a program with these commands:
//
//	index DOCUMENTS DIR   index a JSON Lines file into a new folder
//	merge DIR             merge the index into one segment
//	search DIR            print the engine's version, then answer requests
//
// A request is a line of cells between tabs: "time" or "count", a kind of query,
// and the queries. The reply is a line with a number for each query: the
// nanoseconds that its top ten took, or how many documents it matches. A Java
// driver also answers "compiling" with the milliseconds of its compiler's work.
package driver

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// Top is the number of hits that a search returns.
const Top = 10

// A Searcher is an open index.
type Searcher interface {
	// Search parses a query, runs it, and says how many hits it returned.
	Search(kind, text string) (returned int, err error)
	// Count says how many documents match.
	Count(kind, text string) (int, error)
}

// Serve answers requests until in ends, and shares the queries of each among
// the given number of goroutines.
func Serve(in io.Reader, out io.Writer, version string, s Searcher, threads int) error {
	if _, err := fmt.Fprintln(out, version); err != nil {
		return err
	}
	requests := bufio.NewScanner(in)
	requests.Buffer(nil, 1<<26)
	for requests.Scan() {
		cells := strings.Split(requests.Text(), "\t")
		measure := map[string]measurement{"time": timeSearch, "count": countHits}[cells[0]]
		if measure == nil || len(cells) < 2 {
			return fmt.Errorf("%.40q is not a request", requests.Text())
		}
		values, err := measure.each(s, cells[1], cells[2:], threads)
		if err != nil {
			return err
		}
		var reply []byte
		for _, value := range values {
			reply = append(strconv.AppendInt(reply, value, 10), ' ')
		}
		if _, err := out.Write(append(reply, '\n')); err != nil {
			return err
		}
	}
	return requests.Err()
}

type measurement func(s Searcher, kind, text string) (int64, error)

func timeSearch(s Searcher, kind, text string) (int64, error) {
	start := time.Now()
	_, err := s.Search(kind, text)
	return int64(time.Since(start)), err
}

// countHits also checks that the timed search returns all the hits that it should.
func countHits(s Searcher, kind, text string) (int64, error) {
	returned, err := s.Search(kind, text)
	if err != nil {
		return 0, err
	}
	total, err := s.Count(kind, text)
	if err == nil && returned != min(total, Top) {
		err = fmt.Errorf("%d hits were returned of %d", returned, total)
	}
	return int64(total), err
}

func (measure measurement) each(s Searcher, kind string, queries []string, threads int) ([]int64, error) {
	values, errs := make([]int64, len(queries)), make([]error, threads)
	var taken atomic.Int64
	var group sync.WaitGroup
	for thread := range threads {
		group.Go(func() {
			for i := int(taken.Add(1)) - 1; i < len(queries); i = int(taken.Add(1)) - 1 {
				var err error
				if values[i], err = measure(s, kind, queries[i]); err != nil {
					errs[thread] = fmt.Errorf("%s %q: %w", kind, queries[i], err)
					return
				}
			}
		})
	}
	group.Wait()
	return values, errors.Join(errs...)
}
