package shard

import (
	"context"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/lookup"
	"github.com/nearword/nearword/query/internal/plan"
)

// LookUp implements plan.Shard.
func (s *Local) LookUp(ctx context.Context, layout *plan.Layout, lookups []plan.Lookup) ([][]plan.Term, error) {
	s.useLayout(layout)
	found := s.terms.answers.Take(len(lookups))
	var budget plan.Budget
	for i := range lookups {
		for _, segment := range s.segments {
			terms, err := s.lookUpIn(ctx, segment, s.terms.buffer(), &lookups[i])
			if err != nil {
				return nil, err
			}
			s.terms.add(terms)
		}
		found[i] = s.terms.take()
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := budget.Spend(len(found[i])); err != nil { // the search would refuse it too, but later
			return nil, err
		}
	}
	return found, nil
}

func (s *Local) lookUpIn(ctx context.Context, segment *lookup.Segment, dst []plan.Term, l *plan.Lookup) (_ []plan.Term, err error) {
	var docs int
	switch scope := &segment.Layout.Scopes[l.Scope]; l.Kind {
	case plan.LookupForms:
		return segment.Terms.AppendForms(dst, l.Text, scope)
	case plan.LookupStem:
		docs, err = segment.Terms.CountStem(l.Text, scope)
	case plan.LookupPhrase:
		docs, err = s.phrases.Count(ctx, segment, l.Phrase)
	default:
		return segment.Terms.AppendWords(dst, approx.Query{Word: l.Text, Distance: l.Distance, Prefix: l.Kind == plan.LookupPrefix}, scope)
	}
	if docs > 0 {
		dst = append(dst, plan.Term{Docs: docs})
	}
	return dst, err
}

// Words returns the terms of live documents whose words answer q, in any field.
func (s *Local) Words(ctx context.Context, q approx.Query) ([]plan.Term, error) {
	for _, segment := range s.segments {
		terms, err := segment.Terms.AppendWords(s.terms.buffer(), q, lookup.Everywhere())
		if err != nil {
			return nil, err
		}
		s.terms.add(terms)
	}
	return s.terms.take(), ctx.Err()
}

// A termMerger adds up the terms that each segment has for one look-up.
type termMerger struct {
	spare, sum []plan.Term

	terms   arena.Of[plan.Term]
	answers arena.Of[[]plan.Term]
}

// buffer returns an empty list for a segment to append its terms to.
func (m *termMerger) buffer() []plan.Term { return m.spare[:0] }

// add adds a segment's terms to the sum, and keeps their list as the next buffer.
func (m *termMerger) add(terms []plan.Term) {
	m.sum, m.spare = plan.MergeTerms(m.sum, terms), terms
	clear(terms)
}

// take returns the sum, which lasts until reset, and starts another.
func (m *termMerger) take() []plan.Term {
	terms := m.terms.Take(len(m.sum))
	copy(terms, m.sum)
	clear(m.sum)
	m.sum = m.sum[:0]
	return terms
}

func (m *termMerger) reset() {
	m.take() // a look-up that failed may have left some
	m.terms.Reset()
	m.answers.Reset()
}
