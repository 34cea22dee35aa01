package cluster

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/nearword/nearword/server"
)

const masterKey = "a master key for the tests"

// A client calls the API of a node or of a single server.
type client struct {
	t *testing.T
	http.Handler
}

func single(t *testing.T) client {
	s, err := server.Open(t.TempDir(), server.Options{MasterKey: masterKey})
	check(t, err)
	t.Cleanup(func() { check(t, s.Close()) })
	return client{t, s}
}

type testNode struct {
	client
	*server.Server
	node    *node
	dir     string
	options Options
}

func join(t *testing.T, options Options) *testNode { return joinAt(t, t.TempDir(), options) }

func joinAt(t *testing.T, dir string, options Options) *testNode {
	t.Helper()
	if options.Server = (server.Options{MasterKey: masterKey, Timeout: patience, Logger: options.Server.Logger}); options.ShardTimeout == 0 {
		options.ShardTimeout = patience
	}
	n, err := start(t.Context(), dir, options)
	check(t, err)
	s := n.server()
	t.Cleanup(func() { check(t, s.Close()) })
	return &testNode{client{t, s}, s, n, dir, options}
}

// kill ends a node without a word to the others, and without saving its state.
func (n *testNode) kill() {
	n.node.conn.Close()
	for _, s := range n.node.shards {
		s.runner.Stop()
		s.close = s.machine.Close
	}
	check(n.t, n.Close())
}

func (n *testNode) restart() *testNode { return joinAt(n.t, n.dir, n.options) }

// A request is a method and a path, such as "GET /health", and a body.
type request struct{ line, body string }

type reply struct {
	status int
	body   string
}

func (c client) send(line, body string) reply {
	method, path, _ := strings.Cut(line, " ")
	r, w := httptest.NewRequest(method, path, strings.NewReader(body)), httptest.NewRecorder()
	r.Header.Set("Content-Type", "application/json")
	r.Header.Set("Authorization", "Bearer "+masterKey)
	c.ServeHTTP(w, r)
	return reply{w.Code, w.Body.String()}
}

func (r reply) is(status int, text string) bool {
	return r.status == status && strings.Contains(r.body, text)
}

func (c client) expect(line, body string, status int, text string) {
	c.t.Helper()
	if r := c.send(line, body); !r.is(status, text) {
		c.t.Errorf("%s: got %d %.500s\nwant %d and %s", line, r.status, r.body, status, text)
	}
}

func (r reply) uid() int {
	var receipt struct{ TaskUID int }
	_ = json.Unmarshal([]byte(r.body), &receipt)
	return receipt.TaskUID
}

// write returns the uid of the last task.
func (c client) write(requests ...request) (uid int) {
	c.t.Helper()
	for _, w := range requests {
		r := c.send(w.line, w.body)
		if uid = r.uid(); r.status != http.StatusAccepted {
			c.t.Fatalf("%s: got %d %s", w.line, r.status, r.body)
		}
	}
	return uid
}

func (c client) finish(uid int) (task reply) {
	c.t.Helper()
	eventually(c.t, fmt.Sprint("task ", uid, " is finished"), func() bool {
		task = c.send(fmt.Sprint("GET /tasks/", uid), "")
		return task.is(http.StatusOK, `"finishedAt":"`)
	})
	return task
}

var incidental = regexp.MustCompile(`"(duration|\w+edAt|processingTimeMs|indexSize|requestUid|customMetadata)":("[^"]*"|\d+),?`)

// agree checks that two servers give the same answers, but for times and sizes.
func agree(got, want client, requests ...request) {
	got.t.Helper()
	for _, r := range requests {
		a, b := got.send(r.line, r.body), want.send(r.line, r.body)
		a.body, b.body = incidental.ReplaceAllString(a.body, ""), incidental.ReplaceAllString(b.body, "")
		at := 0
		for at < min(len(a.body), len(b.body)) && a.body[at] == b.body[at] {
			at++
		}
		if from := max(at-200, 0); a != b {
			got.t.Fatalf("%s %.200s:\ngot  %d …%.400s\nwant %d …%.400s", r.line, r.body, a.status, a.body[from:], b.status, b.body[from:])
		}
	}
}

// everything reads all that a server has.
func everything() []request {
	return []request{
		{"GET /tasks?limit=10000", ""}, {"GET /indexes", ""}, {"GET /keys", ""},
		{"GET /indexes/a/settings", ""}, {"POST /indexes/a/search", `{"limit":1000}`}, {"POST /indexes/b/search", `{"limit":1000}`},
	}
}

var (
	words     = strings.Fields("red green umbrella umbrellas rain raining shoes dancing dances river harbour harvest winter window the of")
	configure = request{"PATCH /indexes/a/settings", `{"filterableAttributes":["n","kind"],"sortableAttributes":["n"]}`}
)

func phrase(random *rand.Rand, most int) string {
	chosen := make([]string, 1+random.IntN(most))
	for i := range chosen {
		chosen[i] = words[random.IntN(1+random.IntN(len(words)))]
	}
	return strings.Join(chosen, " ")
}

// documents returns n, with ids from the first ids.
func documents(random *rand.Rand, n, ids int) string {
	docs := make([]string, n)
	for i := range docs {
		docs[i] = fmt.Sprintf(`{"id":%d,"title":%q,"text":%q,"n":%d,"kind":"k%d"}`,
			random.IntN(ids), phrase(random, 3), phrase(random, 30), random.IntN(20), random.IntN(7))
	}
	return "[" + strings.Join(docs, ",") + "]"
}

// randomWrite returns one whose outcome shows if an earlier one was lost or repeated.
func randomWrite(random *rand.Rand) request {
	const ids = 30
	path, id := "/indexes/"+[]string{"a", "a", "a", "b"}[random.IntN(4)], func() int { return random.IntN(ids) }
	merged := fmt.Sprintf(`[{"id":%d,"f%d":1},{"id":%d,"n":%d}]`, id(), id(), id(), id())
	writes := []request{
		{"POST " + path + "/documents", documents(random, 6, ids)},
		{"POST " + path + "/documents", documents(random, 6, ids)},
		{"PUT " + path + "/documents", merged},
		{"PUT " + path + "/documents?skipCreation=true", merged},
		{"POST " + path + "/documents/delete-batch", fmt.Sprintf("[%d,%d,%d]", id(), id(), id())},
		{"POST " + path + "/documents/delete", fmt.Sprintf(`{"filter":"n = %d"}`, id())},
		{"POST " + path + "/documents", fmt.Sprintf(`[{"id":%d},{"id":%d},{"no":"id"}]`, id(), id())},
		{"PUT " + path + "/documents", fmt.Sprintf(`[{"id":%d},{"id":%d,"%s":1}]`, id(), id(), strings.Repeat("long", 300))},
		// The rest are rarer.
		configure,
		{"POST " + path + "/documents", documents(random, 120, ids)},
		{"PATCH " + path, `{"primaryKey":"n"}`},
		{"DELETE /indexes/b/documents", ""},
		{"DELETE /indexes/b", ""},
		{"POST /swap-indexes", `[{"indexes":["a","b"]}]`},
	}
	if random.IntN(3) > 0 {
		writes = writes[:8]
	}
	return writes[random.IntN(len(writes))]
}

func randomWrites(random *rand.Rand, n int) []request {
	writes := []request{configure}
	for range n {
		writes = append(writes, randomWrite(random))
	}
	return writes
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }
