package shard

import (
	"cmp"
	"iter"
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/vocab"
)

// A clause is a plan.Clause with those of its candidates that the segment has.
type clause struct {
	*plan.Clause
	candidates []candidate
}

// A candidate is a plan.Candidate with its postings in one segment.
type candidate struct {
	*plan.Candidate
	number int // in its plan.Clause

	// lists, in the order of their fields, give the candidate's frequencies.
	lists []postings.List

	// terms are the written forms of a stem, or the one term. They have positions.
	// For a stem that has lists of its own they are opened only on demand.
	terms   []term
	pending bool

	// slots and weights are for a phrase: the latter has, for each document of
	// each list, how well the best match there fits.
	slots   []clause
	weights [][]float64
}

type term struct {
	form     string
	likeness float64
	lists    []postings.List
}

func (v *view) bindClauses(clauses []plan.Clause) ([]clause, error) {
	bound := v.boundClauses.Take(len(clauses))
	for i := range clauses {
		bound[i] = clause{Clause: &clauses[i], candidates: v.candidates.Room(min(len(clauses[i].Candidates), len(v.found.terms)+1))}
		for n := range clauses[i].Candidates {
			c := candidate{Candidate: &clauses[i].Candidates[n], number: n}
			if err := v.bind(&c); err != nil {
				return nil, err
			}
			if len(c.lists) > 0 {
				bound[i].candidates = append(bound[i].candidates, c)
			}
		}
		if err := v.ctx.Err(); err != nil {
			return nil, err
		}
	}
	return bound, nil
}

func (v *view) bind(c *candidate) (err error) {
	switch {
	case c.Stem != "":
		return v.bindStem(c)
	case c.Phrase != nil:
		return v.bindPhrase(c)
	}
	if stored, ok := v.found.term(c.Forms[0].Text, v.snapshot.Analyzer()); ok {
		err = v.bindTerms(c, []vocab.Term{stored})
		c.lists = c.terms[0].lists
	}
	return err
}

func (v *view) bindStem(c *candidate) (err error) {
	stem, ok := v.found.stems[c.Stem]
	if !ok {
		return nil
	}
	c.pending = true
	if stem.Postings != 0 {
		c.lists, err = v.open(stem.Postings, c.Scope)
		return err
	}
	if err := v.openTerms(c); err != nil {
		return err
	}
	if len(c.terms) == 1 {
		c.lists = c.terms[0].lists
		return nil
	}
	total := 0
	for _, t := range c.terms {
		total += len(t.lists)
	}
	c.lists = v.openLists.Room(total)
	for _, t := range c.terms {
		c.lists = append(c.lists, t.lists...)
	}
	slices.SortFunc(c.lists, func(a, b postings.List) int { return cmp.Compare(a.Field, b.Field) })
	return nil
}

// openTerms makes sure that a stem's terms are open.
func (v *view) openTerms(c *candidate) error {
	if !c.pending {
		return nil
	}
	c.pending = false
	terms, err := v.stemTerms(c.Stem)
	if err != nil {
		return err
	}
	return v.bindTerms(c, terms)
}

func (v *view) bindTerms(c *candidate, terms []vocab.Term) (err error) {
	c.terms = v.boundTerms.Take(len(terms))
	for i, stored := range terms {
		t := &c.terms[i]
		t.form = stored.Form
		if len(c.Forms) == 0 {
			t.likeness = 1
		}
		for _, form := range c.Forms {
			if form.Text == t.form {
				t.likeness = form.Likeness
			}
		}
		if t.lists, err = v.open(stored.Postings, c.Scope); err != nil {
			return err
		}
	}
	return nil
}

// open returns the loaded lists of a record that are in a scope.
func (v *view) open(offset, scope int) (_ []postings.List, err error) {
	if v.lists, err = v.Lists(v.lists[:0], offset); err != nil {
		return nil, err
	}
	kept := v.scope(scope).keep(v.lists)
	lists := v.openLists.Take(len(kept))
	copy(lists, kept)
	for i := range lists {
		if err := cmp.Or(lists[i].Load(), v.loadLengths(lists[i].Field)); err != nil {
			return nil, err
		}
	}
	return lists, nil
}

// listsIn yields the clause's lists in one field.
func (c *clause) listsIn(field int) iter.Seq[*postings.List] {
	return func(yield func(*postings.List) bool) {
		for i := range c.candidates {
			lists := c.candidates[i].lists
			for j := range lists {
				if lists[j].Field == field && !yield(&lists[j]) {
					return
				}
			}
		}
	}
}
