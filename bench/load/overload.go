package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/nearword/nearword/bench/internal/measure"
)

const memoryCap = 1e9 // bytes

// runOverloads sends each excess alone and then all at once, while one user searches and another writes.
func (w *workload) runOverloads(ctx context.Context, s *server) error {
	key, err := s.searchKey(ctx)
	if err != nil {
		return err
	}
	peak, err := s.peakMemory()
	if err != nil {
		return err
	}
	fmt.Printf("indexing peaked at %d MB\n", peak/1e6)
	fmt.Printf("%-19s %8s %9s %7s %7s %7s %7s %7s  %s\n", "", "peak MB", "searches", "p50 ms", "max ms", "writes", "max ms", "errors", "statuses of the excess")
	all := excesses(w.docs, key)
	var failures []error
	for _, one := range all {
		failures = append(failures, w.withstand(ctx, s, one.name, one))
	}
	return errors.Join(append(failures, w.withstand(ctx, s, "all at once", all...))...)
}

func (w *workload) withstand(ctx context.Context, s *server, name string, kinds ...excess) error {
	var (
		r        results
		statuses = map[int]int{} // 0 is a connection that the server closed
		clients  sync.WaitGroup
	)
	running, stop := context.WithTimeout(ctx, w.length)
	defer stop()
	repeat := func(pause time.Duration, do func()) {
		clients.Go(func() {
			for running.Err() == nil {
				do()
				select {
				case <-time.After(pause):
				case <-running.Done():
				}
			}
		})
	}
	for _, kind := range kinds {
		for i := range kind.connections {
			repeat(time.Second, func() { // the pause that Retry-After asks for
				kind.send(running, s, i, func(status int) { r.add(nil, func() { statuses[status]++ }) })
			})
		}
	}
	random := rand.New(rand.NewPCG(0, 0))
	repeat(100*time.Millisecond, func() {
		sent := time.Now()
		err := s.search(ctx, string(w.query(random)))
		r.add(err, func() { r.searches = append(r.searches, time.Since(sent)) })
	})
	repeat(time.Second, func() {
		_, applied, err := s.write(ctx, w.docs[:10])
		r.add(err, func() { r.applied = append(r.applied, applied) })
	})
	clients.Wait()

	peak, err := s.peakMemory()
	if peak > memoryCap {
		err = fmt.Errorf("%s: the server took %d MB", name, peak/1e6)
	}
	searches, writes := measure.Times(r.searches), measure.Times(r.applied)
	fmt.Printf("%-19s %8d %9d %7.0f %7.0f %7d %7.0f %7d  %s\n", name, peak/1e6, len(searches), searches.Milliseconds(50), searches.Milliseconds(100),
		len(writes), writes.Milliseconds(100), len(r.faults), strings.TrimPrefix(fmt.Sprint(statuses), "map"))
	return errors.Join(append(r.faults[:min(len(r.faults), 3)], err)...)
}

// send makes the request of one connection, and reports the status of its answer
// unless ctx ends first.
func (e excess) send(ctx context.Context, s *server, connection int, report func(status int)) {
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", strings.TrimPrefix(s.url, "http://"))
	if err != nil {
		return
	}
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	go conn.Write(e.requests[connection%len(e.requests)]) // a refusal may come before all is sent
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	if ctx.Err() != nil {
		return
	} else if err != nil {
		report(0)
		return
	}
	report(response.StatusCode)
	if e.unread && response.StatusCode == http.StatusOK {
		<-ctx.Done()
	}
	io.Copy(io.Discard, response.Body)
}
