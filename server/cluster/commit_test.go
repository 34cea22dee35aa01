package cluster

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/server/internal/view"
)

func TestListingKeepsToOneCommitOfEachShard(t *testing.T) {
	t.Parallel()
	const documents = 90
	var body strings.Builder
	for id := range documents {
		fmt.Fprintf(&body, `{"id":%d,"padding":"%s"}`, id, strings.Repeat(" ", pageBytes/8))
	}
	nodes := spread(t, 3)
	write := func(r request) {
		uid := nodes[0].write(r)
		for _, n := range nodes {
			n.finish(uid)
		}
	}
	write(request{"POST /indexes/a/documents", body.String()})

	check(t, nodes[1].node.Index("a").Read(t.Context(), func(c view.Commit) error {
		write(request{"DELETE /indexes/a/documents", ""})
		ids := func(offset, limit int) (ids []string) {
			for doc, err := range c.Scan(t.Context(), offset, limit) {
				check(t, err)
				ids = append(ids, doc.ID)
			}
			return ids
		}
		all := ids(0, 1000)
		if distinct := slices.Compact(slices.Sorted(slices.Values(all))); len(distinct) != documents || len(all) != documents || c.Len() != documents {
			t.Fatalf("listed %d documents, %d of them different, of %d", len(all), len(distinct), c.Len())
		}
		if page := ids(20, 55); !slices.Equal(page, all[20:75]) {
			t.Errorf("a page across shards is %v, want %v", page, all[20:75])
		}
		_, err := c.Get(t.Context(), "7")
		return err
	}))
}
