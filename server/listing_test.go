package server_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"testing"

	"github.com/nearword/nearword/server"
)

// A watchedRecorder calls onWrite before it takes each piece of an answer.
type watchedRecorder struct {
	*httptest.ResponseRecorder
	onWrite func()
}

func (w watchedRecorder) Write(piece []byte) (int, error) {
	w.onWrite()
	return w.ResponseRecorder.Write(piece)
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // which empties the pools
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestListingStreamsFromOneCommit(t *testing.T) {
	const documents, padding = 800, 10_000
	document := func(id int) string { return fmt.Sprintf(`{"id":%d,"padding":"%s"}`, id, strings.Repeat(" ", padding)) }
	var (
		ids []int
		all []string
	)
	for id := range documents {
		ids, all = append(ids, id), append(all, document(id))
	}
	want := fmt.Sprintf(`{"results":[%s],"offset":0,"limit":1000,"total":%d}`+"\n", strings.Join(all, ","), documents)

	for name, members := range map[string]string{
		"in order":  `"offset":0`,
		"by filter": `"filter":"id >= 0","sort":["id:asc"]`,
		"by id":     `"ids":` + string(must(json.Marshal(ids))),
	} {
		t.Run(name, func(t *testing.T) {
			// Each has a server of its own, or a merge after an earlier write would count as held.
			s := must(server.Open(t.TempDir(), server.Options{Concurrency: 1}))
			c := serve(t, s, "")
			c.succeed("PATCH /indexes/a/settings", `{"filterableAttributes":["id"],"sortableAttributes":["id"]}`)
			c.succeed("POST /indexes/a/documents", strings.Join(all, ""))

			request := httptest.NewRequest(http.MethodPost, "/indexes/a/documents/fetch", strings.NewReader(`{"limit":1000,`+members+`}`))
			request.Header.Set("Content-Type", "application/json")
			answer, before := httptest.NewRecorder(), liveHeap()
			s.ServeHTTP(watchedRecorder{answer, func() {
				if answer.Body.Len() > 0 {
					return
				}
				if held := liveHeap() - before; held > documents*padding/2 {
					t.Errorf("%d bytes are held when the first is sent", held)
				}
				c.succeed(fmt.Sprint("DELETE /indexes/a/documents/", documents-1), "")
				c.expect(c.send("GET /indexes/a/search?limit=0", ""), "estimatedTotalHits", fmt.Sprint(documents-1)) // the one turn is free
			}}, request)
			equal(t, "the listing is whole", answer.Body.String() == want, true)
		})
	}
}

func TestStreamedListingCanBeCompressed(t *testing.T) {
	c := withEchoes(t, server.Options{}, 100, 2000)
	plain := c.send("GET /indexes/echo/documents?limit=100", "", "Accept-Encoding", "identity")
	packed := c.send("GET /indexes/echo/documents?limit=100", "", "Accept-Encoding", "gzip")
	unpacked := must(io.ReadAll(must(gzip.NewReader(strings.NewReader(packed.body)))))
	c.expect(plain, "results.99.id", "99")
	equal(t, "both hold the same", bytes.Equal(unpacked, []byte(plain.body)), true)
}
