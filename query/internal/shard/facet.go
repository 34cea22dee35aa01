package shard

import (
	"cmp"
	"math"
	"slices"

	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/query/internal/plan"
)

// A tally counts the hits in one bucket of a facet.
type tally struct {
	alone   uint32
	first   uint32 // the least ordinal met, plus 1
	lastDoc uint32 // the last document counted, plus 1
}

// countFacet counts, for each value or range of a field, the hits that a filter
// on it would leave.
func (v *view) countFacet(facet plan.Facet, matches set, groups *groups) ([]plan.Bucket, error) {
	values, err := v.openColumn(facet.Field)
	if err != nil || values == nil {
		if len(facet.Bounds) > 0 {
			return make([]plan.Bucket, len(facet.Bounds)+1), err
		}
		return nil, err
	}
	bucketOf, size, err := values.buckets(facet.Bounds)
	if err != nil {
		return nil, err
	}
	tallies := make([]tally, size)
	var grouped []uint64 // a bucket above a group
	values.each(matches, func(doc uint32, from, to int) {
		group := groups.of(doc)
		for entry := from; entry < to; entry++ {
			ordinal := values.byDoc.Ordinal(entry)
			bucket := bucketOf(ordinal)
			if bucket < 0 || tallies[bucket].lastDoc == doc+1 {
				continue
			}
			t := &tallies[bucket]
			t.lastDoc = doc + 1
			t.first = min(t.first-1, uint32(ordinal)) + 1 // 0, for none yet, wraps to the greatest
			if group == alone {
				t.alone++
			} else {
				grouped = append(grouped, uint64(bucket)<<32|uint64(group))
			}
		}
	})
	slices.Sort(grouped)
	grouped = slices.Compact(grouped)

	var buckets []plan.Bucket
	for i, t := range tallies {
		if t.first == 0 && len(facet.Bounds) == 0 {
			continue
		}
		bucket := plan.Bucket{Count: plan.Count{Alone: int(t.alone)}}
		if len(facet.Bounds) == 0 && err == nil {
			bucket.Value, err = values.valueAt(int(t.first - 1))
		}
		for ; len(grouped) > 0 && int(grouped[0]>>32) == i; grouped = grouped[1:] {
			name, nameErr := groups.name(int(grouped[0] & math.MaxUint32))
			bucket.Count.Groups = append(bucket.Count.Groups, name)
			err = cmp.Or(err, nameErr)
		}
		buckets = append(buckets, bucket)
	}
	return buckets, cmp.Or(err, v.ctx.Err())
}

// buckets returns the bucket of each ordinal, or -1, and how many there are.
// Bounds ascend and are of one class.
func (c *fieldColumn) buckets(bounds []string) (bucketOf func(ordinal int) int, size int, err error) {
	if len(bounds) == 0 {
		identities, err := c.Identities()
		if err != nil {
			return nil, 0, err
		}
		return identities.Of, c.end, nil
	}
	class := column.AppendTextKey(nil, bounds[0])[0]
	keys := [][]byte{{class}}
	for _, bound := range bounds {
		keys = append(keys, column.AppendTextKey(nil, bound))
	}
	starts := make([]int, len(keys)+1)
	for i, key := range append(keys, []byte{class + 1}) {
		if starts[i], err = c.Seek(key); err != nil {
			return nil, 0, err
		}
	}
	return func(ordinal int) int {
		if after, _ := slices.BinarySearch(starts, ordinal+1); after < len(starts) {
			return after - 1
		}
		return -1
	}, len(keys), nil
}

// each calls visit with the entries of each of docs that has some. For many
// documents it reads the column through, instead of searching it for each.
func (c *fieldColumn) each(docs set, visit func(doc uint32, from, to int)) {
	if docs.count() < c.byDoc.Len()/16 {
		for doc := range docs.all {
			if from, to := c.entries(doc); from < to {
				visit(doc, from, to)
			}
		}
		return
	}
	for from, next := 0, 0; from < c.byDoc.Len(); from = next {
		doc := c.byDoc.Doc(from)
		for next++; next < c.byDoc.Len() && c.byDoc.Doc(next) == doc; {
			next++
		}
		if docs.has(doc) {
			_, to := c.present(from, next)
			visit(doc, from, to)
		}
	}
}
