package main

import (
	"bufio"
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/nearword/nearword/bench/internal/command"
	"github.com/nearword/nearword/bench/internal/gcide"
)

// A server is a process of our own, with a data folder that goes when it does.
type server struct {
	process  *exec.Cmd
	dir, url string
	client   *http.Client
	key      string // the master key
}

func start(ctx context.Context, binary string, connections int) (_ *server, err error) {
	s := &server{key: rand.Text(), client: &http.Client{Timeout: time.Minute, Transport: &http.Transport{MaxIdleConnsPerHost: 2 * connections}}}
	if s.dir, err = os.MkdirTemp("", "load"); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			os.RemoveAll(s.dir)
		}
	}()
	if binary == "" {
		if binary, err = command.Build(ctx, s.dir); err != nil {
			return nil, err
		}
	}
	s.process = exec.CommandContext(ctx, binary, "serve", "--data", filepath.Join(s.dir, "data"), "--addr", "127.0.0.1:0")
	s.process.Env = append(os.Environ(), "NEARWORD_MASTER_KEY="+s.key)
	pipe, err := s.process.StderrPipe()
	if err == nil {
		err = s.process.Start()
	}
	if err != nil {
		return nil, err
	}
	log := bufio.NewReader(pipe)
	line, _ := log.ReadString('\n')
	if _, err := fmt.Sscanf(line, "Serving %s", &s.url); err != nil {
		return nil, errors.Join(fmt.Errorf("the server said %q", line), s.stop())
	}
	go io.Copy(os.Stderr, log)
	return s, nil
}

func (s *server) stop() error {
	return errors.Join(s.process.Process.Signal(os.Interrupt), s.process.Wait(), os.RemoveAll(s.dir))
}

// cpu returns the processor time of a server that has stopped.
func (s *server) cpu() time.Duration {
	return s.process.ProcessState.UserTime() + s.process.ProcessState.SystemTime()
}

// peakMemory returns the most bytes that the server has had resident, mapped files
// included, since it was last asked. It needs Linux.
func (s *server) peakMemory() (int64, error) {
	proc := fmt.Sprint("/proc/", s.process.Process.Pid)
	status, err := os.ReadFile(proc + "/status")
	if err != nil {
		return 0, err
	}
	var kiB int64
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	if _, err := fmt.Sscan(rest, &kiB); err != nil {
		return 0, fmt.Errorf("%s/status has no VmHWM; has the server died?", proc)
	}
	const resetPeak = "5"
	return kiB << 10, os.WriteFile(proc+"/clear_refs", []byte(resetPeak), 0)
}

// searchKey returns a new key that can only search.
func (s *server) searchKey(ctx context.Context) (string, error) {
	data, err := s.ask(ctx, "/keys", map[string][]string{"actions": {"search"}, "indexes": {"*"}})
	if err != nil {
		return "", err
	}
	var made struct{ Key string }
	err = json.Unmarshal(data, &made)
	return made.Key, err
}

// ask posts a body, or without one gets, and returns the answer if it is a success.
func (s *server) ask(ctx context.Context, path string, body any) ([]byte, error) {
	method, data := http.MethodGet, []byte(nil)
	if body != nil {
		method = http.MethodPost
		data, _ = json.Marshal(body) // strings and numbers only
	}
	request, err := http.NewRequestWithContext(ctx, method, s.url+path, bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("Authorization", "Bearer "+s.key)
	response, err := s.client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if data, err = io.ReadAll(response.Body); err == nil && response.StatusCode >= 300 {
		err = fmt.Errorf("%s %s: %s: %s", method, path, response.Status, data)
	}
	return data, err
}

// search asks what a search box would: ten hits, marked and cropped, in gzip.
func (s *server) search(ctx context.Context, text string) error {
	data, err := s.ask(ctx, "/indexes/gcide/search", map[string]any{
		"q": text, "limit": 10, "attributesToRetrieve": []string{"id", "title"},
		"attributesToHighlight": []string{"title", "body"}, "attributesToCrop": []string{"body:30"},
	})
	if err == nil && !bytes.HasPrefix(data, []byte(`{"hits":[`)) {
		err = fmt.Errorf("%q was answered with %.80s", text, data)
	}
	return err
}

// write returns how long documents took to be accepted, and to be applied.
func (s *server) write(ctx context.Context, docs []gcide.Document) (accepted, applied time.Duration, err error) {
	var task struct {
		TaskUID int
		Status  string
	}
	sent := time.Now()
	data, err := s.ask(ctx, "/indexes/gcide/documents", docs)
	for accepted = time.Since(sent); err == nil; data, err = s.ask(ctx, fmt.Sprint("/tasks/", task.TaskUID), nil) {
		switch err := json.Unmarshal(data, &task); {
		case err != nil || task.Status == "failed" || time.Since(sent) > 2*time.Minute:
			return 0, 0, fmt.Errorf("a write did not succeed: %s", data)
		case task.Status == "succeeded":
			return accepted, time.Since(sent), nil
		}
		time.Sleep(50 * time.Millisecond) // as Meilisearch's clients do
	}
	return 0, 0, err
}

func (s *server) metrics(ctx context.Context) (map[string]float64, error) {
	data, err := s.ask(ctx, "/metrics", nil)
	values := map[string]float64{}
	for line := range strings.Lines(string(data)) {
		if at := strings.LastIndexByte(line, ' '); at > 0 && line[0] != '#' {
			values[line[:at]], _ = strconv.ParseFloat(strings.TrimSpace(line[at:]), 64)
		}
	}
	return values, err
}
