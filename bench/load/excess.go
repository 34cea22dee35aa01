package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/nearword/nearword/bench/internal/gcide"
)

// An excess is a kind of request that asks too much of a server.
type excess struct {
	name        string
	connections int
	requests    [][]byte // as they are on the wire; the connections take them in turn
	unread      bool     // only the status of an answer is read
}

func excesses(docs []gcide.Document, key string) []excess {
	const search, multiSearch = "/indexes/gcide/search", "/multi-search"
	start := func(path string) string {
		return fmt.Sprintf("POST %s HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\nContent-Type: application/json\r\n", path, key)
	}
	post := func(path, headers, body string) []byte {
		return fmt.Appendf(nil, "%s%sContent-Length: %d\r\n\r\n%s", start(path), headers, len(body), body)
	}
	// fill repeats an item between two ends, up to the limit on a body.
	fill := func(before, item, after string) string {
		return before + strings.Repeat(item, (4<<20-len(before)-len(after))/len(item)) + after
	}

	tag := strings.Repeat("x", 256)
	huge := fmt.Sprintf(`{"q":%q,"limit":1000,"attributesToHighlight":["*"],"highlightPreTag":%q,"highlightPostTag":%[2]q}`,
		strings.Join(commonestWords(docs, 2000), " "), tag)
	const page = `{"indexUid":"gcide","q":"water","limit":1000,"attributesToHighlight":["*"]}`
	pages := func(n int) string { return `{"queries":[` + strings.Repeat(page+",", n-1) + page + "]}" }
	unfinished := func(size int) []byte {
		request := bytes.NewBufferString(start(search) + "Content-Encoding: gzip\r\nContent-Length: 1000000\r\n\r\n")
		w := gzip.NewWriter(request)
		w.Write(bytes.Repeat([]byte(" "), size))
		w.Flush()
		return request.Bytes()
	}

	return []excess{
		{"huge answers", 16, [][]byte{post(search, "", huge), post(search, "Accept-Encoding: gzip\r\n", huge)}, false},
		{"wide prefixes", 8, [][]byte{post(search, "", `{"q":"a* b* c* d* e* s* t*","attributesToHighlight":["*"]}`)}, false},
		{"unread answers", 12, [][]byte{post(multiSearch, "", pages(100)), post(multiSearch, "", pages(30))}, true},
		{"unfinished bodies", 208, [][]byte{unfinished(4_000_000), unfinished(1_000_000), unfinished(100_000)}, false},
		{"costly bodies", 16, [][]byte{
			post(search, "", fill(`{`, `"a":0,`, `"a":0}`)),
			post(search, "", fill(`{"facets":[`, `"",`, `""]}`)),
			post(search, "", fill(`{"filter":[`, `"a=1",`, `""]}`)),
			post(search, "", fill(`{"filter":[`, `"a=1 OR a=2 OR a=3 OR a=4",`, `""]}`)),
			post(search, "", fill(`{"q":"`, `a \"b\" `, `"}`)),
			post(multiSearch, "", fill(`{"queries":[`, `0,`, `0]}`)),
		}, false},
		{"unfinished headers", 400, [][]byte{
			[]byte(start(search) + "Cookie: " + strings.Repeat("a", 500_000)),
			[]byte(start(search) + numberedHeaders(40_000)),
		}, false},
		{"idle connections", 5000, [][]byte{nil}, false},
	}
}

func numberedHeaders(n int) string {
	var headers strings.Builder
	for i := range n {
		fmt.Fprintf(&headers, "A%d: 1\r\n", i)
	}
	return headers.String()
}

func commonestWords(docs []gcide.Document, n int) []string {
	counts := map[string]int{}
	for _, doc := range docs {
		for word := range strings.FieldsFuncSeq(strings.ToLower(doc.Body), func(r rune) bool { return !unicode.IsLetter(r) }) {
			counts[word]++
		}
	}
	byCount := func(a, b string) int { return cmp.Or(counts[b]-counts[a], strings.Compare(a, b)) }
	return slices.SortedFunc(maps.Keys(counts), byCount)[:n]
}
