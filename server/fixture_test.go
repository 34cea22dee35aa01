package server_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/nearword/nearword/server"
)

// A caller sends requests to a server of the test's own.
type caller struct {
	*testing.T
	url, key string
}

func serve(t *testing.T, s *server.Server, key string) caller {
	listening := httptest.NewServer(s)
	t.Cleanup(func() {
		listening.Close()
		if err := s.Close(); err != nil {
			t.Error(err)
		}
	})
	return caller{t, listening.URL, key}
}

func open(t *testing.T, dir string, options server.Options) caller {
	s, err := server.Open(dir, options)
	if err != nil {
		t.Fatal(err)
	}
	return serve(t, s, options.MasterKey)
}

const films = `[
{"id":1,"title":"The Umbrellas of Cherbourg","year":1964,"genres":["Musical","Romance"],"crew":{"director":"Demy","pay":7}},
{"id":2,"title":"Singin' in the Rain","plot":"A man dances with a red umbrella <b>in</b> the rain","year":1952,"genres":["Musical"]},
{"id":3,"title":"The Red Shoes","year":1948,"genres":["Drama"],"seen":true,"note":null},
{"id":4,"title":"Rain Man","year":1988,"genres":["Drama","Science Fiction"],"cast":[{},{"name":"Tom"},{"name":"Dustin Hoffman"}]}]`

func withFilms(t *testing.T, options server.Options) caller {
	c := open(t, t.TempDir(), options)
	c.succeed("PATCH /indexes/films/settings", `{"filterableAttributes":["year","genres"],"sortableAttributes":["year"]}`)
	c.succeed("POST /indexes/films/documents", films)
	return c
}

type reply struct {
	*http.Response
	body string
}

// send makes a request such as "GET /health". Headers are names and values in turn.
func (c caller) send(request, body string, headers ...string) reply {
	c.Helper()
	method, path, _ := strings.Cut(request, " ")
	r, err := http.NewRequest(method, c.url+path, strings.NewReader(body))
	if err != nil {
		c.Fatal(err)
	}
	r.Header.Set("Content-Type", "application/json")
	if c.key != "" {
		r.Header.Set("Authorization", "Bearer "+c.key)
	}
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	r.Host = cmp.Or(r.Header.Get("Host"), r.Host)
	response, err := http.DefaultTransport.RoundTrip(r)
	if err != nil {
		c.Fatal(err)
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	if err != nil {
		c.Fatal(err)
	}
	return reply{response, string(data)}
}

// at returns the JSON at a dotted path, in which * stands for every item.
func (r reply) at(path string) string { return pick([]byte(r.body), strings.Split(path, ".")) }

func pick(value json.RawMessage, path []string) string {
	var (
		object map[string]json.RawMessage
		items  []json.RawMessage
	)
	switch {
	case len(path) == 0:
		return string(value)
	case json.Unmarshal(value, &object) == nil:
		return pick(object[path[0]], path[1:])
	case json.Unmarshal(value, &items) != nil:
		return ""
	}
	var picked []string
	for i, item := range items {
		if path[0] == "*" || path[0] == strconv.Itoa(i) {
			picked = append(picked, pick(item, path[1:]))
		}
	}
	return strings.Join(picked, " ")
}

// expect checks paths and their JSON, given in turn.
func (c caller) expect(r reply, pathsAndValues ...string) {
	c.Helper()
	for i := 0; i < len(pathsAndValues); i += 2 {
		if path, want := pathsAndValues[i], pathsAndValues[i+1]; r.at(path) != want {
			c.Errorf("%s %s: %s is %s, want %s\n%.600s", r.Request.Method, r.Request.URL.Path, path, r.at(path), want, r.body)
		}
	}
}

func (c caller) refused(r reply, status int, code, cause string) {
	c.Helper()
	if r.StatusCode != status || r.at("code") != strconv.Quote(code) || !strings.Contains(r.at("message"), cause) {
		c.Errorf("%s %s: got %d %.400s\nwant %d, %s and %q", r.Request.Method, r.Request.URL.Path, r.StatusCode, r.body, status, code, cause)
	}
}

// finish waits for the task of a write.
func (c caller) finish(receipt reply) (task reply) {
	c.Helper()
	if receipt.at("taskUid") == "" {
		c.Fatalf("%s: got %d %s", receipt.Request.URL.Path, receipt.StatusCode, receipt.body)
	}
	c.eventually(func() bool {
		task = c.send("GET /tasks/"+receipt.at("taskUid"), "")
		return task.at("finishedAt") != "null"
	})
	return task
}

func (c caller) succeed(request, body string, headers ...string) reply {
	c.Helper()
	task := c.finish(c.send(request, body, headers...))
	c.expect(task, "status", `"succeeded"`)
	return task
}

func (c caller) eventually(done func() bool) {
	c.Helper()
	for start := time.Now(); !done(); time.Sleep(2 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			c.Fatal("waited a minute")
		}
	}
}

func (c caller) search(members string) reply {
	c.Helper()
	return c.send("POST /indexes/films/search", fmt.Sprintf("{%s}", members))
}
