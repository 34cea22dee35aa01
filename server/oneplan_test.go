package server_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/nearword/nearword/server"
)

func TestSortedHitsWithMoreWordsComeFirst(t *testing.T) {
	c := open(t, t.TempDir(), server.Options{})
	c.succeed("POST /indexes/shop/documents", `[{"id":1,"name":"oak","price":1},{"id":2,"name":"oak garden bench","price":9},
		{"id":3,"name":"garden bench","price":5},{"id":4,"name":"oak bench","price":3},{"id":5,"name":"bench","price":2}]`)
	c.succeed("PUT /indexes/shop/settings/sortable-attributes", `["price"]`)
	search := func(more string) reply {
		return c.send("POST /indexes/shop/search", `{"q":"oak garden bench ","sort":["price:asc"]`+more+`}`)
	}
	c.expect(search(""), "hits.*.id", "2 4 3 1 5")
	c.expect(search(`,"offset":2,"limit":2`), "hits.*.id", "3 1", "estimatedTotalHits", "5")
	c.expect(search(`,"rankingScoreThreshold":0.5`), "hits.*.id", "2", "estimatedTotalHits", "1")
}

func TestASuggestionKeepsTheUsersOwnPlus(t *testing.T) {
	c := withFilms(t, server.Options{})
	c.expect(c.search(`"q":"+\"red umbrella\" \"the rain\" dancse"`), "suggestion", `"+\"red umbrella\" \"the rain\" dances"`)
}

func TestASuggestionSpellsOutNoHiddenWord(t *testing.T) {
	c := open(t, t.TempDir(), server.Options{})
	c.succeed("POST /indexes/staff/documents", `[{"id":1,"name":"harbour master","notes":{"private":"embezzlement inquiry"}}]`)
	suggests := func(q, want string) {
		t.Helper()
		c.expect(c.send("POST /indexes/staff/search", `{"q":"`+q+`"}`), "suggestion", want, "estimatedTotalHits", "1")
	}
	suggests("embezlement", `"embezzlement"`)
	for _, displayed := range []string{`["name"]`, `["na*","notes.public"]`} {
		c.succeed("PUT /indexes/staff/settings/displayed-attributes", displayed)
		for _, q := range []string{"embezlement", "embezle", "master embezlement", "embezzlementinquiry", "embez zlement", `\"embezlement inquiry\"`} {
			suggests(q, "")
		}
		suggests("harbuor embezlement", `"harbour embezlement"`)
	}
}

// Every commit rewrites all documents with one version, and changes how many there
// are and which hold both words. Any page must be that of a single version.
func TestAPageNeverMixesTwoCommits(t *testing.T) {
	c := open(t, t.TempDir(), server.Options{})
	const documents = 12
	matching := func(version int) int { return documents - version%3 }
	write := func(version int) {
		var docs []string
		for id := range documents {
			name := "nothing"
			if id < matching(version) {
				name = []string{"copper kettle", "kettle"}[(id+version)%2]
			}
			docs = append(docs, fmt.Sprintf(`{"id":%d,"name":%q,"version":%d}`, id, name, version))
		}
		c.succeed("POST /indexes/shop/documents", "["+strings.Join(docs, ",")+"]")
	}
	write(0)
	c.succeed("PATCH /indexes/shop/settings", `{"sortableAttributes":["id"],"filterableAttributes":["version"]}`)

	done := make(chan struct{})
	var searchers sync.WaitGroup
	for range 2 {
		searchers.Go(func() {
			for !t.Failed() {
				a := c.send("POST /indexes/shop/search",
					`{"q":"coper kettle","sort":["id:asc"],"facets":["version"],"showRankingScore":true,"rankingScoreThreshold":0.001}`)
				var version int
				fmt.Sscan(a.at("hits.0.version"), &version)
				hits := matching(version)
				c.expect(a, "hits.*.version", strings.TrimSpace(strings.Repeat(fmt.Sprint(version, " "), hits)),
					"estimatedTotalHits", fmt.Sprint(hits), "facetDistribution.version", fmt.Sprintf(`{"%d":%d}`, version, hits))
				select {
				case <-done:
					return
				default:
				}
			}
		})
	}
	for version := 1; version < 60 && !t.Failed(); version++ {
		write(version)
	}
	close(done)
	searchers.Wait()
}
