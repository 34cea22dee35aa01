package plan

import (
	"slices"

	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/query/internal/model"
)

// A Ranking is the hits of a segment, of a shard or of the whole index.
type Ranking struct {
	Hits    Count
	Entries []Entry // the best, in order; before Finish, without their Rescore
	Facets  [][]Bucket

	// HasComplete says that a match which passes the filter holds all of the plan's Words.
	HasComplete bool
}

// An Entry is a scored document.
type Entry struct {
	ID, Page string
	Score    float64
	Rescore  float64 // what the costly signals add
	Group    string
	SortBy   []column.Value // for each key of the Order; "" where the document has no value
	Address  Address
}

// An Address says where a document is.
type Address struct {
	Shard, Segment int
	Doc            uint32
}

// A Count is a number of hits that can be added to another shard's.
type Count struct {
	Alone  int      // documents that are a hit each
	Groups []string // pages and distinct values, each of which is one hit wherever its documents are
}

// Add adds other to c. Its groups may then repeat.
func (c *Count) Add(other Count) {
	c.Alone, c.Groups = c.Alone+other.Alone, append(c.Groups, other.Groups...)
}

// Total returns the number of hits.
func (c Count) Total() int {
	if !slices.IsSorted(c.Groups) {
		slices.Sort(c.Groups)
	}
	total := c.Alone
	for i, group := range c.Groups {
		if i == 0 || group != c.Groups[i-1] {
			total++
		}
	}
	return total
}

// Merge adds other to r, and keeps the best entries.
func (r *Ranking) Merge(s *Selection, other *Ranking) {
	r.Hits.Add(other.Hits)
	r.HasComplete = r.HasComplete || other.HasComplete
	if len(r.Entries) == 0 {
		r.Entries = other.Entries
	} else if len(other.Entries) > 0 {
		r.Entries = mergeEntries(s, r.Entries, other.Entries)
	}
	if r.Facets == nil {
		r.Facets = other.Facets
		return
	}
	for i, buckets := range other.Facets {
		if len(s.Facets[i].Bounds) == 0 {
			r.Facets[i] = mergeBuckets(r.Facets[i], buckets)
			continue
		}
		for j, bucket := range buckets {
			r.Facets[i][j].Count.Add(bucket.Count)
		}
	}
}

// mergeEntries keeps the best of two lists that are in order, and one for each group.
func mergeEntries(s *Selection, a, b []Entry) []Entry {
	merged, seen, compare := make([]Entry, 0, min(len(a)+len(b), s.Keep())), map[string]bool{}, s.Order.comparer()
	for len(merged) < cap(merged) && len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && compare(b[0], a[0]) < 0 {
			a, b = b, a
		}
		if group := a[0].Group; group == "" {
			merged = append(merged, a[0])
		} else if !seen[group] {
			merged, seen[group] = append(merged, a[0]), true
		}
		a = a[1:]
	}
	return merged
}

// Finish adds the costly signals to the scores of the best entries, and puts those
// in their final order. The same entries are rescored whatever the depth, so pages
// never overlap.
func (r *Ranking) Finish(s *Selection) {
	for _, buckets := range r.Facets {
		separateSpellings(buckets)
	}
	if !s.Rescore {
		return
	}
	best := r.Entries[:min(len(r.Entries), model.RescoreDepth)]
	for i := range r.Entries {
		if i < len(best) {
			r.Entries[i].Score += r.Entries[i].Rescore
		} else {
			r.Entries[i].Rescore = 0
		}
	}
	slices.SortFunc(best, s.Order.comparer())
}
