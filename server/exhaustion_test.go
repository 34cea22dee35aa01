package server_test

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nearword/nearword/server"
)

// begin sends the start of a request on a connection of its own, and reads nothing.
func (c caller) begin(request, headers, body string) net.Conn {
	conn := must(net.Dial("tcp", strings.TrimPrefix(c.url, "http://")))
	c.Cleanup(func() { conn.Close() })
	fmt.Fprintf(conn, "%s HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n%s\r\n\r\n%s", request, headers, body)
	return conn
}

// withEchoes returns a server whose index "echo" has documents of one word, repeated.
func withEchoes(t *testing.T, options server.Options, documents, words int) caller {
	c := open(t, t.TempDir(), options)
	var body strings.Builder
	for id := range documents {
		fmt.Fprintf(&body, `{"id":%d,"text":"%s"}`, id, strings.Repeat("echo ", words))
	}
	c.succeed("POST /indexes/echo/documents", body.String())
	return c
}

// loudSearch is the members of a search whose answer has 517 bytes for each "echo".
var loudSearch = fmt.Sprintf(`"q":"echo","limit":1000,"attributesToHighlight":["*"],"highlightPreTag":%q,"highlightPostTag":%[1]q`, strings.Repeat("!", 256))

// A transcript is a log that a test can read while it is written.
type transcript struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *transcript) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(line)
}

func (l *transcript) has(text string) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return strings.Contains(l.text.String(), text)
}

func TestUnreadAnswerIsCutOff(t *testing.T) {
	var log transcript
	logger := slog.New(slog.NewTextHandler(&log, &slog.HandlerOptions{Level: slog.LevelDebug}))
	c := withEchoes(t, server.Options{Timeout: 2 * time.Second, Logger: logger}, 20, 1000)
	body := `{"queries":[{"indexUid":"echo",` + loudSearch + `}]}`
	conn := c.begin("POST /multi-search", fmt.Sprint("Content-Length: ", len(body)), body)

	c.eventually(func() bool { return log.has("/multi-search") })
	response := must(http.ReadResponse(bufio.NewReader(conn), nil))
	_, err := io.Copy(io.Discard, response.Body)
	equal(t, "the status", response.StatusCode, http.StatusOK)
	equal(t, "the end of the answer", err, io.ErrUnexpectedEOF)
}

func TestUnfinishedSearchesKeepNobodyOut(t *testing.T) {
	c := withFilms(t, server.Options{MaxBody: 4 << 20})
	// Each size fills what the one before has left of a budget.
	for size, connections := 3<<20, 70; size > 100; size, connections = size/4, 12 {
		var unfinished bytes.Buffer
		w := gzip.NewWriter(&unfinished)
		w.Write(bytes.Repeat([]byte(" "), size))
		w.Flush()
		for range connections {
			conn := c.begin("POST /indexes/films/search", "Content-Encoding: gzip\r\nContent-Length: 100000", unfinished.String())
			conn.SetReadDeadline(time.Now().Add(5 * time.Millisecond))
			conn.Read(make([]byte, 1)) // gives the server time to take the body
		}
	}
	c.expect(c.search(`"q":"shoes"`+strings.Repeat(" ", 100_000)), "hits.*.id", "3")
	c.succeed("POST /indexes/films/documents", `[{"id":5}]`+strings.Repeat(" ", 3<<20))
}

func TestRefusalDoesNotWaitForTheBody(t *testing.T) {
	c := open(t, t.TempDir(), server.Options{Timeout: time.Hour})
	conn := c.begin("POST /multi-search", "Content-Encoding: br\r\nContent-Length: 1000", "{")
	conn.SetReadDeadline(time.Now().Add(time.Minute))
	equal(t, "the status", must(http.ReadResponse(bufio.NewReader(conn), nil)).StatusCode, http.StatusUnsupportedMediaType)
}

// allocated returns the bytes that the process allocates while do runs.
func allocated(do func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	do()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestAnswerIsStoppedAtItsLimit(t *testing.T) {
	for name, c := range map[string]caller{
		"many hits": withEchoes(t, server.Options{}, 400, 1000),
		"one hit":   withEchoes(t, server.Options{}, 1, 400_000),
	} {
		var answer reply
		if n := allocated(func() { answer = c.send("POST /indexes/echo/search", "{"+loudSearch+"}") }); n > 400<<20 {
			t.Errorf("%s: allocated %d MiB", name, n>>20)
		}
		c.refused(answer, 400, "bad_request", "past the limit of 128 MiB")
		c.expect(c.send("POST /indexes/echo/search", `{"q":"echo","limit":1,"attributesToRetrieve":["id"]}`), "query", `"echo"`)
	}
}

func TestCostlyBodiesAreCountedBeforeTheyAreParsed(t *testing.T) {
	c := withFilms(t, server.Options{})
	const search, size = "POST /indexes/films/search", 4<<20 - 100
	for _, body := range []struct{ request, before, item, after, cause string }{
		{search, `{`, `"a":null,`, `"q":1}`, "200000 JSON values"},
		{search, `{`, `"attributesToRetrieve":null,`, `"q":1}`, "limit of 1000"},
		{search, `{"facets":[`, `"",`, `""]}`, "200000 JSON values"},
		{search, `{"sort":[`, `"a.rather.long.name:asc",`, `""]}`, "limit of 1000"},
		{search, `{"filter":[`, `"year=1",`, `""]}`, "200000 JSON values"},
		{search, `{"filter":[`, `"year=1 OR year=2 OR year=3 OR year=4",`, `""]}`, "64 KiB"},
		{"POST /multi-search", `{"queries":[`, `{"indexUid":"films","q":"the umbrellas of cherbourg, a musical by jacques demy"},`, `{}]}`, "limit of 1000"},
		{"POST /indexes/films/facet-search", `{"facetName":"year","facets":[`, `"",`, `""]}`, "200000 JSON values"},
		{"POST /indexes/films/documents/fetch", `{"ids":[`, `1,`, `{}]}`, "200000 JSON values"},
	} {
		text := body.before + strings.Repeat(body.item, size/len(body.item)) + body.after
		var answer reply
		if n := allocated(func() { answer = c.send(body.request, text) }); n > 8*size {
			t.Errorf("%.40s: allocated %d MiB", text, n>>20)
		}
		equal(t, "the status", answer.StatusCode, 400)
		equal(t, answer.at("message")+" names "+body.cause, strings.Contains(answer.at("message"), body.cause), true)
	}
}
