package cluster

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/server/internal/state"
)

func randomSearch(random *rand.Rand) request {
	text := phrase(random, 3)
	switch at := random.IntN(len(text)); random.IntN(5) {
	case 0:
		text = text[:at] + text[at+1:]
	case 1:
		text = text[:at]
	case 2:
		text = `"` + text + `"`
	}
	members := []string{fmt.Sprintf(`"q":%q,"showRankingScore":true`, text)}
	for _, member := range []string{
		`"facets":["kind","n"]`, `"sort":["n:desc"]`, `"distinct":"kind"`, `"filter":"n < 12"`, `"offset":7`,
		`"attributesToHighlight":["*"]`, `"matchingStrategy":"all"`, `"limit":200`,
	} {
		if random.IntN(3) == 0 {
			members = append(members, member)
		}
	}
	return request{"POST /indexes/a/search", "{" + strings.Join(members, ",") + "}"}
}

// spread returns two nodes that need each other, unless there is only one shard.
func spread(t *testing.T, shards int) []*testNode {
	url, holds := startBroker(t).url(), [2][]int{}
	for shard := range shards {
		holds[shard%2] = append(holds[shard%2], shard)
	}
	return []*testNode{join(t, Options{URL: url, Shards: shards, Hold: holds[0]}), join(t, Options{URL: url, Hold: holds[1]})}
}

func TestShardsAnswerAsOneIndex(t *testing.T) {
	t.Parallel()
	random, searches := seeded(1), 40
	if testing.Short() {
		searches = 6
	}
	writes := []request{configure, {"POST /indexes/a/documents", documents(random, 400, 300)}, {"POST /indexes/a/documents/delete", `{"filter":"n = 3"}`}}
	reads := []request{
		{"POST /indexes/a/search", `{"q":"umbrela rainning","page":2,"hitsPerPage":9}`},
		{"POST /indexes/a/search", `{"filter":"n <"}`},
		{"POST /indexes/a/search", `{"filter":"kind NOT IN [` + strings.Repeat("averyveryverylongvalue,", 1000) + `k1]"}`},
		{"POST /indexes/a/facet-search", `{"facetName":"kind","facetQuery":"k"}`},
		{"POST /indexes/a/documents/fetch", `{"ids":[1,2,3,4,5,6,7,8,9,1000]}`},
		{"POST /indexes/a/documents/fetch", `{"filter":"n > 15","sort":["n:asc"]}`},
		{"GET /indexes/a/documents/1000", ""},
		{"GET /indexes/a/stats", ""},
	}
	for range searches {
		reads = append(reads, randomSearch(random))
	}
	one := single(t)
	one.finish(one.write(writes...))
	one.expect(reads[0].line, reads[0].body, http.StatusOK, `"umbrella raining"`)
	for _, shards := range []int{1, 2, 5} {
		t.Run(fmt.Sprint(shards), func(t *testing.T) {
			nodes := spread(t, shards)
			last := nodes[0].write(writes...)
			for _, n := range nodes {
				n.finish(last)
				agree(n.client, one, reads...)
				if got, want := listed(n.client), listed(one); len(want) < 100 || !slices.Equal(got, want) {
					t.Errorf("paging lists %d documents, and one server %d", len(got), len(want))
				}
			}
		})
	}
}

func listed(c client) (docs []string) {
	for {
		var page struct{ Results []json.RawMessage }
		check(c.t, json.Unmarshal([]byte(c.send(fmt.Sprint("GET /indexes/a/documents?limit=37&offset=", len(docs)), "").body), &page))
		if len(page.Results) == 0 {
			return slices.Sorted(slices.Values(docs))
		}
		for _, doc := range page.Results {
			docs = append(docs, string(doc))
		}
	}
}

func TestOutcomesAreThoseOfOneServer(t *testing.T) {
	t.Parallel()
	wide := func(id int) request { // two of which pass the limit of an index, but not of a shard
		var fields strings.Builder
		for n := range 6000 {
			fmt.Fprintf(&fields, `,"f%d_%d":1`, id, n)
		}
		return request{"POST /indexes/wide/documents", fmt.Sprintf(`[{"id":%d%s}]`, id, &fields)}
	}
	writes, nodes, one := randomWrites(seeded(2), 60), spread(t, 3), single(t)
	if !testing.Short() {
		other := 2
		for state.ShardOf(fmt.Sprint(other), 3) == state.ShardOf("1", 3) {
			other++
		}
		writes = append(writes, wide(1), wide(other), request{"DELETE /indexes/wide/documents", ""}, wide(other))
		tooMany := `[{"id":1,"values":[` + strings.Repeat("null,", 1_000_000) + `null]}]` // which only one shard would keep
		writes = append(writes, request{"POST /indexes/wide/documents", tooMany})
	}
	for i, w := range writes {
		uid := nodes[i%2].write(w)
		nodes[1-i%2].expect(fmt.Sprint("GET /tasks/", uid), "", http.StatusOK, "")
	}
	one.finish(one.write(writes...))
	for _, n := range nodes {
		n.finish(len(writes))
		agree(n.client, one, everything()...)
	}
	one.expect("GET /tasks?statuses=failed&limit=100", "", http.StatusOK, "Document 2, with the id")
}

func TestKeysReachEveryNode(t *testing.T) {
	t.Parallel()
	nodes := spread(t, 2)
	nodes[0].expect("POST /keys", `{"name":"shop","actions":["search"],"indexes":["*"],"expiresAt":null}`, http.StatusCreated, "shop")
	eventually(t, "the other node has the key", func() bool { return nodes[1].send("GET /keys", "") == nodes[0].send("GET /keys", "") })
}

func TestSearchesOutliveSwaps(t *testing.T) {
	t.Parallel()
	nodes := spread(t, 2)
	for index, word := range map[string]string{"a": "apple", "b": "banana"} {
		var docs []string
		for id := range 10 {
			docs = append(docs, fmt.Sprintf(`{"id":%d,"fruit":%q}`, id, word))
		}
		nodes[0].finish(nodes[0].write(request{"POST /indexes/" + index + "/documents", "[" + strings.Join(docs, ",") + "]"}))
	}
	for range 20 {
		nodes[1].write(request{"POST /swap-indexes", `[{"indexes":["a","b"]}]`})
		for range 3 {
			r := nodes[0].send("POST /indexes/a/search", "{}")
			if strings.Count(r.body, "apple") != 10 && strings.Count(r.body, "banana") != 10 {
				t.Fatalf("got %d %s", r.status, r.body)
			}
		}
	}
}
