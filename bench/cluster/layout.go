//go:build unix

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"time"

	natsd "github.com/nats-io/nats-server/v2/server"

	"github.com/nearword/nearword/server"
	"github.com/nearword/nearword/server/cluster"
)

// A layout lists the shards that each node holds. One with none is a single server.
type layout struct {
	name   string
	shards int
	holds  [][]int
}

func layouts() []layout {
	return []layout{
		{"One server", 0, nil},
		{"1 shard, on each of 3 nodes", 1, [][]int{{0}, {0}, {0}}},
		{"4 shards on 1 node", 4, [][]int{{0, 1, 2, 3}}},
		{"2 shards on 2 nodes", 2, [][]int{{0}, {1}}},
		{"4 shards on 4 nodes", 4, [][]int{{0}, {1}, {2}, {3}}},
	}
}

type node interface {
	http.Handler
	io.Closer
}

// A site is a layout that is running.
type site struct {
	dir    string
	broker *natsd.Server
	nodes  []node
}

func (s *site) start(ctx context.Context, l layout) (err error) {
	if s.dir, err = os.MkdirTemp("", "cluster"); err != nil {
		return err
	}
	s.broker, err = natsd.NewServer(&natsd.Options{Host: "127.0.0.1", Port: -1, JetStream: true, StoreDir: s.dir, NoSigs: true, NoLog: true})
	if err != nil {
		return err
	}
	if s.broker.Start(); !s.broker.ReadyForConnections(time.Minute) {
		return errors.New("NATS did not start")
	}
	options := server.Options{TrustWrites: true}
	if l.holds == nil {
		return s.add(server.Open(filepath.Join(s.dir, "single"), options))
	}
	for i, hold := range l.holds {
		joining := cluster.Options{Server: options, URL: s.broker.ClientURL(), Shards: l.shards, Hold: hold}
		if err := s.add(cluster.Join(ctx, filepath.Join(s.dir, strconv.Itoa(i)), joining)); err != nil {
			return err
		}
	}
	return nil
}

func (s *site) add(n node, err error) error {
	if err == nil {
		s.nodes = append(s.nodes, n)
	}
	return err
}

func (s *site) stop() (err error) {
	for _, n := range s.nodes {
		err = errors.Join(err, n.Close())
	}
	if s.broker != nil {
		s.broker.Shutdown()
		s.broker.WaitForShutdown()
	}
	return errors.Join(err, os.RemoveAll(s.dir))
}

// messages counts those that NATS has been sent.
func (s *site) messages() int64 {
	stats, _ := s.broker.Varz(nil) // which never fails
	return stats.InMsgs
}

// An answer has what is read from any route.
type answer struct {
	TaskUID   int
	Status    string
	IndexSize int64
	Hits      json.RawMessage
}

func ask(ctx context.Context, n node, method, path string, body any) (a answer, err error) {
	data, _ := json.Marshal(body) // strings and numbers only
	request, response := httptest.NewRequestWithContext(ctx, method, path, bytes.NewReader(data)), httptest.NewRecorder()
	request.Header.Set("Content-Type", "application/json")
	if n.ServeHTTP(response, request); response.Code >= 300 {
		return a, fmt.Errorf("%s %s: %s", method, path, response.Body)
	}
	err = json.Unmarshal(response.Body.Bytes(), &a)
	return a, err
}

// write returns how long a write took to be accepted, and from then until every
// node had applied it. It asks them at the given interval.
func (s *site) write(ctx context.Context, path string, body any, interval time.Duration) (accepted, visible time.Duration, err error) {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Minute)
	defer cancel()
	sent := time.Now()
	receipt, err := ask(ctx, s.nodes[0], http.MethodPost, path, body)
	if accepted = time.Since(sent); err != nil {
		return 0, 0, err
	}
	for _, n := range s.nodes {
		for {
			task, err := ask(ctx, n, http.MethodGet, fmt.Sprint("/tasks/", receipt.TaskUID), nil)
			if err = errors.Join(err, ctx.Err()); err != nil || task.Status == "failed" {
				return 0, 0, errors.Join(errors.New("a write did not succeed"), err)
			} else if task.Status == "succeeded" {
				break
			}
			time.Sleep(interval)
		}
	}
	return accepted, time.Since(sent) - accepted, nil
}
