package query

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/query/internal/plan"
)

// FacetCounts answers a Facet. A count is the Total that a filter on its value
// or range would give.
type FacetCounts struct {
	Values []FacetValue `json:"values,omitzero"`
	// Distinct is the number of values, those past the limit included.
	Distinct int          `json:"distinct,omitempty"`
	Ranges   []FacetRange `json:"ranges,omitempty"`
	// Min and Max are the least and greatest of the values that are numbers.
	Min json.Number `json:"min,omitempty"`
	Max json.Number `json:"max,omitempty"`
}

// A FacetValue is a value and its number of hits.
type FacetValue struct {
	Value string `json:"value"`
	Count int    `json:"count"`
}

// A FacetRange counts the hits with a value from From up to, but without, To.
// An open end is empty.
type FacetRange struct {
	From  string `json:"from,omitempty"`
	To    string `json:"to,omitempty"`
	Count int    `json:"count"`
}

func facetCounts(facets []Facet, found [][]plan.Bucket) map[string]FacetCounts {
	if len(facets) == 0 {
		return nil
	}
	all := map[string]FacetCounts{}
	for i, facet := range facets {
		var buckets []plan.Bucket
		if found != nil { // an index without segments has none
			buckets = found[i]
		}
		counts := all[facet.Field] // a field may be asked for by values and by ranges
		if len(facet.Bounds) > 0 {
			counts.setRanges(facet.Bounds, buckets)
		} else {
			counts.setValues(facet.Limit, buckets)
		}
		all[facet.Field] = counts
	}
	return all
}

func (c *FacetCounts) setRanges(bounds []string, buckets []plan.Bucket) {
	c.Ranges = make([]FacetRange, len(bounds)+1)
	for i, bound := range bounds {
		c.Ranges[i].To, c.Ranges[i+1].From = bound, bound
	}
	for i, bucket := range buckets {
		c.Ranges[i].Count = bucket.Count.Total()
	}
}

// setValues takes buckets in the order of their keys, in which numbers come first.
func (c *FacetCounts) setValues(limit int, buckets []plan.Bucket) {
	const defaultLimit = 100
	numbers, _ := slices.BinarySearchFunc(buckets, byte(column.ClassNumber+1), func(b plan.Bucket, class byte) int {
		return cmp.Compare(b.Value.AppendKey(nil)[0], class)
	})
	if numbers > 0 {
		c.Min = json.Number(strings.Clone(buckets[0].Value.Text()))
		c.Max = json.Number(strings.Clone(buckets[numbers-1].Value.Text()))
	}
	c.Values, c.Distinct = make([]FacetValue, len(buckets)), len(buckets)
	for i, bucket := range buckets {
		c.Values[i] = FacetValue{bucket.Value.Text(), bucket.Count.Total()}
	}
	slices.SortStableFunc(c.Values, func(a, b FacetValue) int { return cmp.Compare(b.Count, a.Count) })
	limit = cmp.Or(limit, defaultLimit)
	if limit > 0 && limit < len(c.Values) {
		c.Values = slices.Clone(c.Values[:limit])
	}
	for i := range c.Values {
		c.Values[i].Value = strings.Clone(c.Values[i].Value)
	}
}
