package lookup

import (
	"cmp"
	"context"
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/vocab"
)

// An Opener opens the postings of the terms and stems that Terms has found.
type Opener struct {
	terms  *Terms
	layout *Layout

	clauses    arena.Of[Clause]
	pointers   arena.Of[*Clause]
	candidates arena.Of[Candidate]
	forms      arena.Of[Term]
	lists      arena.Of[postings.List]
	fieldLists arena.Of[FieldList]

	record []postings.List
	starts []int
}

func (o *Opener) start(terms *Terms, layout *Layout) { o.terms, o.layout = terms, layout }

func (o *Opener) finish() {
	o.clauses.Reset()
	o.pointers.Reset()
	o.candidates.Reset()
	o.forms.Reset()
	o.lists.Reset()
	o.fieldLists.Reset()
	clear(o.record[:cap(o.record)])
}

// Open opens some clauses. It leaves out the words that the segment lacks. It keeps
// every phrase, with its slots opened and no lists yet.
func (o *Opener) Open(ctx context.Context, clauses []plan.Clause) ([]*Clause, error) {
	opened := o.pointers.Take(len(clauses))
	for i := range clauses {
		candidates, err := o.openCandidates(ctx, clauses[i].Candidates)
		if err != nil {
			return nil, err
		}
		opened[i] = o.clauses.Put(Clause{Clause: &clauses[i], Candidates: candidates, opener: o})
	}
	return opened, nil
}

func (o *Opener) openCandidates(ctx context.Context, candidates []plan.Candidate) (_ []Candidate, err error) {
	opened := o.candidates.Room(min(len(candidates), len(o.terms.found.terms)+1))
	for n := range candidates {
		c := Candidate{Candidate: &candidates[n], Number: n}
		switch {
		case c.Stem != "":
			err = o.openStem(&c)
		case c.Phrase != nil:
			c.Slots, err = o.Open(ctx, c.Phrase.Slots)
		default:
			err = o.openTerm(&c)
		}
		if err != nil {
			return nil, err
		}
		if len(c.Lists) > 0 || c.Phrase != nil {
			opened = append(opened, c)
		}
	}
	return opened, ctx.Err()
}

func (o *Opener) openTerm(c *Candidate) error {
	stored, ok := o.terms.found.get(c.Forms[0].Text, o.terms.analyzer)
	if !ok {
		return nil
	}
	if err := o.openTerms(c, []vocab.Term{stored}); err != nil {
		return err
	}
	c.Lists = c.terms[0].Lists
	return nil
}

func (o *Opener) openStem(c *Candidate) (err error) {
	stem, ok := o.terms.stems[c.Stem]
	if !ok {
		return nil
	}
	if stem.Postings != 0 {
		c.pending = o
		c.Lists, err = o.openRecord(stem.Postings, c.Scope)
		return err
	}
	if err := o.openStemTerms(c); err != nil {
		return err
	}
	c.Lists = o.listsOf(c.terms)
	return nil
}

// listsOf returns the lists of all terms, in the order of their fields.
func (o *Opener) listsOf(terms []Term) []postings.List {
	if len(terms) == 1 {
		return terms[0].Lists
	}
	total := 0
	for _, t := range terms {
		total += len(t.Lists)
	}
	lists := o.lists.Room(total)
	for _, t := range terms {
		lists = append(lists, t.Lists...)
	}
	slices.SortFunc(lists, func(a, b postings.List) int { return cmp.Compare(a.Field, b.Field) })
	return lists
}

func (o *Opener) openStemTerms(c *Candidate) error {
	stored, err := o.terms.stemTerms(c.Stem)
	if err != nil {
		return err
	}
	return o.openTerms(c, stored)
}

func (o *Opener) openTerms(c *Candidate, stored []vocab.Term) error {
	c.terms = o.forms.Take(len(stored))
	for i, term := range stored {
		lists, err := o.openRecord(term.Postings, c.Scope)
		if err != nil {
			return err
		}
		c.terms[i] = Term{Form: term.Form, Likeness: c.Likeness(term.Form), Lists: lists}
	}
	return nil
}

// openRecord returns the loaded lists of a record that are in a scope.
func (o *Opener) openRecord(offset, scope int) (_ []postings.List, err error) {
	if o.record, err = o.terms.segment.Lists(o.record[:0], offset); err != nil {
		return nil, err
	}
	kept := o.layout.Scopes[scope].keep(o.record)
	lists := o.lists.Take(len(kept))
	copy(lists, kept)
	for i := range lists {
		if err := lists[i].Load(); err != nil {
			return nil, err
		}
		if err := o.layout.LoadLengths(lists[i].Field); err != nil {
			return nil, err
		}
	}
	return lists, nil
}

// sortByField is a counting sort of the candidates' lists.
func (o *Opener) sortByField(candidates []Candidate) []FieldList {
	fields := len(o.layout.Fields)
	starts := arena.Zeroed(o.starts, fields+1)
	for i := range candidates {
		for j := range candidates[i].Lists {
			starts[candidates[i].Lists[j].Field+1]++
		}
	}
	for field := range fields {
		starts[field+1] += starts[field]
	}
	sorted := o.fieldLists.Take(starts[fields])
	for i := range candidates {
		for j := range candidates[i].Lists {
			list := &candidates[i].Lists[j]
			sorted[starts[list.Field]] = FieldList{list, &candidates[i]}
			starts[list.Field]++
		}
	}
	o.starts = starts
	return sorted
}
