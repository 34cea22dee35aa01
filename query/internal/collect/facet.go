package collect

import (
	"context"
	"math"
	"slices"

	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/plan"
)

// CountFacets counts, for each value or range of each facet, the hits among docs
// that a filter on it would leave.
func CountFacets(ctx context.Context, segment *segment.Segment, facets []plan.Facet, docs docset.Set, groups Groups) (all [][]plan.Bucket, err error) {
	for _, facet := range facets {
		buckets, err := countFacet(segment, facet, docs, groups)
		if err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		all = append(all, buckets)
	}
	return all, nil
}

func countFacet(segment *segment.Segment, facet plan.Facet, docs docset.Set, groups Groups) ([]plan.Bucket, error) {
	values, err := openColumn(segment, facet.Field)
	switch {
	case err != nil:
		return nil, err
	case values == nil && len(facet.Bounds) > 0:
		return make([]plan.Bucket, len(facet.Bounds)+1), nil
	case values == nil:
		return nil, nil
	}
	bucketOf, size, err := values.buckets(facet.Bounds)
	if err != nil {
		return nil, err
	}
	counts := facetCounts{values: values, groups: groups, buckets: make([]bucketCount, size)}
	counts.add(docs, bucketOf)
	return counts.list(len(facet.Bounds) == 0)
}

// facetCounts counts the hits in the buckets of one facet.
type facetCounts struct {
	values  *valueColumn
	groups  Groups
	buckets []bucketCount
	grouped []uint64 // for documents in a group: the bucket in the high half, the group in the low
}

type bucketCount struct {
	alone   uint32 // documents that are a hit each
	first   uint32 // the least ordinal met, plus 1
	lastDoc uint32 // the last document counted, plus 1
}

func (f *facetCounts) add(docs docset.Set, bucketOf func(ordinal int) int) {
	f.values.each(docs, func(doc uint32, from, to int) {
		group := f.groups.of(doc)
		for entry := from; entry < to; entry++ {
			ordinal := f.values.byDoc.Ordinal(entry)
			bucket := bucketOf(ordinal)
			if bucket < 0 || f.buckets[bucket].lastDoc == doc+1 {
				continue
			}
			count := &f.buckets[bucket]
			count.lastDoc = doc + 1
			count.first = min(count.first-1, uint32(ordinal)) + 1 // 0, for none yet, wraps to the greatest
			if group == alone {
				count.alone++
			} else {
				f.grouped = append(f.grouped, uint64(bucket)<<32|uint64(group))
			}
		}
	})
}

// list returns the buckets in order. If they are values, it leaves out the empty ones.
func (f *facetCounts) list(byValue bool) (buckets []plan.Bucket, err error) {
	slices.Sort(f.grouped)
	grouped := slices.Compact(f.grouped)
	for i, count := range f.buckets {
		if byValue && count.first == 0 {
			continue
		}
		bucket := plan.Bucket{Count: plan.Count{Alone: int(count.alone)}}
		if byValue {
			if bucket.Value, err = f.values.valueAt(int(count.first - 1)); err != nil {
				return nil, err
			}
		}
		for ; len(grouped) > 0 && int(grouped[0]>>32) == i; grouped = grouped[1:] {
			name, err := f.groups.name(int(grouped[0] & math.MaxUint32))
			if err != nil {
				return nil, err
			}
			bucket.Count.Groups = append(bucket.Count.Groups, name)
		}
		buckets = append(buckets, bucket)
	}
	return buckets, nil
}

// buckets returns the bucket of each ordinal, or -1, and how many there are.
// Bounds ascend and are of one class.
func (c *valueColumn) buckets(bounds []string) (bucketOf func(ordinal int) int, size int, err error) {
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
