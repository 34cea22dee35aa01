package plan

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/column"
)

// This file adds up answers, whether of a shard's segments or of an index's shards.

// MergeOverviews adds up overviews.
func MergeOverviews(parts []*Overview) *Overview {
	sum := &Overview{}
	var fields []FieldTotals
	for _, part := range parts {
		sum.Docs += part.Docs
		fields = append(fields, part.Fields...)
	}
	slices.SortFunc(fields, func(a, b FieldTotals) int { return strings.Compare(a.Name, b.Name) })
	for _, field := range fields {
		if n := len(sum.Fields) - 1; n >= 0 && sum.Fields[n].Name == field.Name {
			sum.Fields[n].Docs += field.Docs
			sum.Fields[n].Words += field.Words
		} else {
			sum.Fields = append(sum.Fields, field)
		}
	}
	return sum
}

// MergeTerms adds more to terms. Both are in a vocabulary's order, as the result
// is, and terms with the same form are added up. It uses more as scratch.
func MergeTerms(terms, more []Term) []Term {
	if len(terms) == 0 {
		return append(terms, more...)
	}
	fresh, i := more[:0], 0
	for _, term := range more {
		for i < len(terms) && terms[i].before(&term) {
			i++
		}
		if i < len(terms) && terms[i].Form == term.Form {
			terms[i].Docs += term.Docs
		} else {
			fresh = append(fresh, term)
		}
	}
	old := len(terms)
	terms = append(terms, fresh...)
	for at := len(terms) - 1; len(fresh) > 0; at-- {
		if last := len(fresh) - 1; old > 0 && fresh[last].before(&terms[old-1]) {
			terms[at] = terms[old-1]
			old--
		} else {
			terms[at], fresh = fresh[last], fresh[:last]
		}
	}
	return terms
}

func (t *Term) before(other *Term) bool {
	order := strings.Compare(t.Word, other.Word)
	return order < 0 || order == 0 && t.Form < other.Form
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

// Keep is the number of entries that a Ranking must have for its plan's hits.
func (p *Plan) Keep() int {
	if p.Proximity > 0 && p.Depth > 0 {
		return max(p.Depth, ProximityDepth)
	}
	return p.Depth
}

// Merge adds other to r, and keeps the best entries.
func (r *Ranking) Merge(p *Plan, other *Ranking) {
	r.Matches.Add(other.Matches)
	if len(r.Entries) == 0 {
		r.Entries = other.Entries
	} else if len(other.Entries) > 0 {
		r.Entries = p.mergeEntries(r.Entries, other.Entries)
	}
	if r.Facets == nil {
		r.Facets = other.Facets
		return
	}
	for i, buckets := range other.Facets {
		if len(p.Facets[i].Bounds) == 0 {
			r.Facets[i] = mergeBuckets(r.Facets[i], buckets)
			continue
		}
		for j, bucket := range buckets {
			r.Facets[i][j].Count.Add(bucket.Count)
		}
	}
}

// mergeEntries keeps the best of two lists that are in order, and one for each group.
func (p *Plan) mergeEntries(a, b []Entry) []Entry {
	merged, seen, compare := make([]Entry, 0, min(len(a)+len(b), p.Keep())), map[string]bool{}, p.comparer()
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

// Finish gives the best entries their proximity bonus, and returns all in their
// final order. Since the same entries get it whatever the depth, pages never overlap.
// It also gives the facets' buckets their final spellings.
func (r *Ranking) Finish(p *Plan) []Entry {
	for _, buckets := range r.Facets {
		separateSpellings(buckets)
	}
	if p.Proximity > 0 {
		best := r.Entries[:min(len(r.Entries), ProximityDepth)]
		for i := range r.Entries {
			if i < len(best) {
				r.Entries[i].Score += r.Entries[i].Proximity
			} else {
				r.Entries[i].Proximity = 0
			}
		}
		slices.SortFunc(best, p.comparer())
	}
	return r.Entries
}

// comparer orders entries as Plan.Sort says.
func (p *Plan) comparer() func(x, y Entry) int {
	var a, b []byte
	return func(x, y Entry) int {
		for i, by := range p.Sort {
			if i == p.Ahead && x.Score != y.Score {
				break
			}
			a, b = sortKey(a[:0], x.SortBy[i]), sortKey(b[:0], y.SortBy[i])
			if order := bytes.Compare(a, b); order != 0 && by.Descending && a[0] == b[0] {
				return -order // classes keep their order, so that missing values come last
			} else if order != 0 {
				return order
			}
		}
		if x.Score != y.Score {
			return cmp.Compare(y.Score, x.Score)
		}
		return strings.Compare(y.ID, x.ID)
	}
}

func sortKey(dst []byte, value column.Value) []byte {
	if value == "" {
		return append(dst, column.ClassNull)
	}
	return value.AppendKey(dst)
}

// mergeBuckets merges two lists that are in the order of their identities. Of
// two spellings of a value it keeps the lesser.
func mergeBuckets(a, b []Bucket) []Bucket {
	merged := make([]Bucket, 0, len(a)+len(b))
	var aKey, bKey []byte
	for len(a) > 0 && len(b) > 0 {
		aKey, bKey = a[0].Value.AppendIdentity(aKey[:0]), b[0].Value.AppendIdentity(bKey[:0])
		switch bytes.Compare(aKey, bKey) {
		case -1:
			merged, a = append(merged, a[0]), a[1:]
		case 1:
			merged, b = append(merged, b[0]), b[1:]
		default:
			a[0].Count.Add(b[0].Count)
			a[0].Value, b = min(a[0].Value, b[0].Value), b[1:]
		}
	}
	return append(append(merged, a...), b...)
}

// separateSpellings keeps two buckets from having one name, as those of the number
// 3.10 and the string "3.10" would. A number that is followed by a string with its
// key takes its usual spelling, which no other bucket has.
func separateSpellings(buckets []Bucket) {
	for i := 0; i+1 < len(buckets); i++ {
		value, next := buckets[i].Value, buckets[i+1].Value
		if value == "" || value.Kind() != document.Number || next.Kind() != document.String {
			continue
		}
		if bytes.Equal(value.AppendKey(nil), next.AppendKey(nil)) {
			buckets[i].Value = value.UsualSpelling()
		}
	}
}
