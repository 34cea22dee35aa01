// Package shard answers a search from the segments of one snapshot.
//
// Matching and ranking are kept apart. The documents that match are a flat
// bitset, into which the bitmaps of each word's candidates are unioned; that
// gives exact totals and facets. Ranking then scores only those matches that
// bounds cannot rule out, in sorted batches.
package shard

import (
	"context"

	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/plan"
)

// Local is a plan.Shard for one search on one goroutine. Its answers point into
// the snapshot's files. Call it within its segment.Set's Read, and Close it after.
type Local struct {
	snapshot *invertedindex.Snapshot
	views    []*view
	layout   *plan.Layout
	plan     *plan.Plan
	ctx      context.Context
	*scratch
}

// A view is one segment, with what this search has found in it.
type view struct {
	*segment.Live
	*Local
	number int

	found found

	fields []viewField // by the segment's field number
	scopes []scope

	clauses []clause // of the plan
	titles  titleHits
}

// reset empties the view for another search, and keeps its memory.
func (v *view) reset() {
	v.found.reset()
	clear(v.fields)
	clear(v.scopes)
	*v = view{found: v.found, fields: v.fields[:0], scopes: v.scopes[:0]}
}

// A viewField is a field of the segment as the layout has it.
type viewField struct {
	*plan.Field
	lengths *segment.Lengths
}

// A scope says for each of the segment's fields whether it is searched.
type scope struct {
	has   []bool
	whole bool // no field with words is left out
}

// New returns the Shard of a snapshot.
func New(snapshot *invertedindex.Snapshot) *Local {
	s := &Local{snapshot: snapshot, scratch: scratches.Get().(*scratch)}
	for i, seg := range segment.SetOf(snapshot).Segments {
		if i == len(s.known) {
			s.known = append(s.known, &view{found: found{stems: map[string]foundStem{}}})
		}
		s.known[i].Live, s.known[i].Local, s.known[i].number = seg, s, i
		s.views = s.known[:i+1]
	}
	return s
}

// Close gives up the shard's memory.
func (s *Local) Close() {
	for _, v := range s.views {
		v.reset()
	}
	s.recycle()
	s.scratch = nil
}

// Overview implements plan.Shard.
func (s *Local) Overview(context.Context) (*plan.Overview, error) {
	return segment.Derive(segment.SetOf(s.snapshot), s.overview)
}

func (s *Local) overview() (*plan.Overview, error) {
	var parts []*plan.Overview
	for _, seg := range s.views {
		part := &plan.Overview{Docs: seg.Count()}
		for _, field := range seg.Fields {
			totals, err := seg.Totals(field)
			if err != nil {
				return nil, err
			}
			part.Fields = append(part.Fields, plan.FieldTotals{Name: field.Name, Docs: totals.Docs, Words: totals.Content})
		}
		parts = append(parts, part)
	}
	return plan.MergeOverviews(parts), nil
}

// useLayout forgets what was worked out for another layout.
func (s *Local) useLayout(layout *plan.Layout) {
	if s.layout == layout {
		return
	}
	s.layout, s.plan = layout, nil
	for _, v := range s.views {
		v.fields, v.scopes = zeroed(v.fields, len(v.Fields)), v.scopes[:0]
	}
}

// scope returns the nth scope of the layout.
func (v *view) scope(n int) *scope {
	for _, wanted := range v.layout.Scopes[len(v.scopes):] {
		s := scope{has: v.flags.Take(len(v.Fields)), whole: true}
		for i, field := range v.Fields { // both are in the order of their names
			for len(wanted) > 0 && v.layout.Fields[wanted[0]].Name < field.Name {
				wanted = wanted[1:]
			}
			if len(wanted) > 0 && v.layout.Fields[wanted[0]].Name == field.Name {
				s.has[i], v.fields[i].Field = true, &v.layout.Fields[wanted[0]]
			} else if field.Totals.Docs > 0 {
				s.whole = false
			}
		}
		v.scopes = append(v.scopes, s)
	}
	return &v.scopes[n]
}

// loadLengths makes a field's lengths available in v.fields.
func (v *view) loadLengths(field int) (err error) {
	if v.fields[field].lengths == nil {
		v.fields[field].lengths, err = v.Fields[field].Lengths()
	}
	return err
}
