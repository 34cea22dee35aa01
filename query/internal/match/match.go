// Package match is the stage that finds which documents of a segment match a plan,
// and where in them its words stand. It knows nothing of scores.
//
// The matches are one flat bitset, into which the bitmaps of each word's candidates
// are unioned. That makes totals and facets exact and cheap. A phrase is found once,
// and is then a list like a word's.
package match

import (
	"context"
	"math/bits"
	"slices"

	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/lookup"
	"github.com/nearword/nearword/query/internal/plan"
)

// Matches are what one plan finds in one segment. Each set is worked out once, and
// must not be changed by those who are given it.
type Matches struct {
	Plan    *plan.Plan
	Segment *lookup.Segment
	Clauses []*lookup.Clause // those of the plan, opened

	// Docs are the live documents that match, whatever the filter.
	Docs docset.Set

	sets     *docset.Pool
	complete docset.Set
	asTyped  docset.Set
	counter  docset.Counter
}

// Find matches a plan against a segment. Release the result when the search ends.
func Find(ctx context.Context, p *plan.Plan, segment *lookup.Segment, phrases *Phrases, sets *docset.Pool) (Matches, error) {
	clauses, err := segment.Opener.Open(ctx, p.Clauses)
	if err != nil {
		return Matches{}, err
	}
	if err := phrases.fillLists(ctx, segment, clauses); err != nil {
		return Matches{}, err
	}
	m := Matches{Plan: p, Segment: segment, Clauses: clauses, sets: sets}
	m.Docs = m.evaluate(p.Tree)
	m.Docs.AndNot(segment.Deleted())
	return m, nil
}

// Release gives the sets back to their pool.
func (m *Matches) Release() {
	m.sets.Free(m.Docs)
	m.sets.Free(m.complete)
	m.sets.Free(m.asTyped)
	for _, slice := range m.counter {
		m.sets.Free(slice)
	}
}

// evaluate returns the documents that a node matches, deleted ones included.
func (m *Matches) evaluate(n *plan.Node) docset.Set {
	if n == nil {
		return m.sets.Full(m.Segment.Docs)
	}
	if n.IsClause() {
		return m.holding(n.Clause)
	}
	var docs docset.Set
	must := n.Must
	switch {
	case len(n.Should) > 0:
		docs = m.union(n.Should)
	case len(must) > 0:
		docs, must = m.evaluate(must[0]), must[1:]
	default:
		docs = m.sets.Full(m.Segment.Docs)
	}
	for _, child := range must {
		m.combine(docs, docset.Set.And, m.evaluate(child))
	}
	for _, child := range n.MustNot {
		m.combine(docs, docset.Set.AndNot, m.evaluate(child))
	}
	return docs
}

func (m *Matches) union(nodes []*plan.Node) docset.Set {
	docs := m.sets.Empty(m.Segment.Docs)
	for _, n := range nodes {
		if n.IsClause() {
			m.Clauses[n.Clause].Mark(docs)
		} else {
			m.combine(docs, docset.Set.Or, m.evaluate(n))
		}
	}
	return docs
}

// holding returns the documents that hold a candidate of a clause.
func (m *Matches) holding(clause int) docset.Set {
	docs := m.sets.Empty(m.Segment.Docs)
	m.Clauses[clause].Mark(docs)
	return docs
}

// combine changes docs by an operation with other, and frees other.
func (m *Matches) combine(docs docset.Set, operation func(docset.Set, docset.Set), other docset.Set) {
	operation(docs, other)
	m.sets.Free(other)
}

// Complete returns those of Docs that hold every word of the query.
func (m *Matches) Complete() docset.Set {
	if m.complete == nil {
		m.complete = m.sets.Clone(m.Docs)
		for _, word := range m.Plan.Words {
			if !requires(m.Plan.Tree, word) {
				m.combine(m.complete, docset.Set.And, m.holding(word))
			}
		}
	}
	return m.complete
}

// AsTyped returns those of Docs that hold every word of the query as it was typed.
func (m *Matches) AsTyped() (docset.Set, error) {
	if m.asTyped != nil {
		return m.asTyped, nil
	}
	docs := m.sets.Clone(m.Complete())
	for _, word := range m.Plan.Words {
		clause := m.Clauses[word]
		if !slices.ContainsFunc(clause.Candidates, func(c lookup.Candidate) bool { return !c.AsTyped }) || docs.Empty() {
			continue
		}
		typed := m.sets.Empty(m.Segment.Docs)
		if err := clause.MarkTyped(typed); err != nil {
			return nil, err
		}
		m.combine(docs, docset.Set.And, typed)
	}
	m.asTyped = docs
	return docs, nil
}

// requires reports whether a node plainly matches only documents that hold a clause.
func requires(n *plan.Node, clause int) bool {
	return n != nil && (n.Clause == clause || slices.ContainsFunc(n.Must, func(child *plan.Node) bool { return requires(child, clause) }))
}

// WordCounts returns how many of the query's words each document holds.
func (m *Matches) WordCounts() docset.Counter {
	if m.counter == nil {
		m.counter = make(docset.Counter, bits.Len(uint(len(m.Plan.Words))))
		for i := range m.counter {
			m.counter[i] = m.sets.Empty(m.Segment.Docs)
		}
		for _, word := range m.Plan.Words {
			docs := m.holding(word)
			m.counter.Add(docs)
			m.sets.Free(docs)
		}
	}
	return m.counter
}
