package lookup

import (
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/plan"
)

// A Clause is a plan.Clause with those of its candidates that one segment has.
type Clause struct {
	*plan.Clause
	Candidates []Candidate

	opener  *Opener
	byField []FieldList // nil until it is needed
}

// A Candidate is a plan.Candidate with its postings in one segment.
type Candidate struct {
	*plan.Candidate
	Number int // in its plan.Clause

	// Lists give the candidate's frequencies, in the order of their fields.
	// Package match fills in those of a phrase.
	Lists []postings.List

	// Slots and Fits are for a phrase. Fits has, for each document of each list,
	// how well the phrase's best match there fits.
	Slots []*Clause
	Fits  [][]float64

	terms   []Term
	pending *Opener // if the terms are yet to be opened
}

// A Term is one written form of a candidate. Its lists have positions.
type Term struct {
	Form     string
	Likeness float64
	Lists    []postings.List
}

// Terms returns the written forms of a stem, or the candidate's one term. A common
// stem has lists of its own, so its terms are opened only if they are needed.
func (c *Candidate) Terms() ([]Term, error) {
	if c.pending != nil {
		if err := c.pending.openStemTerms(c); err != nil {
			return nil, err
		}
		c.pending = nil
	}
	return c.terms, nil
}

// ListIn returns the list of a field, or nil. The lists are in the order of their fields.
func ListIn(lists []postings.List, field int) *postings.List {
	for len(lists) > 0 {
		switch middle := len(lists) / 2; {
		case lists[middle].Field < field:
			lists = lists[middle+1:]
		case lists[middle].Field > field:
			lists = lists[:middle]
		default:
			return &lists[middle]
		}
	}
	return nil
}

// Mark adds the documents that hold any of the clause's candidates to a set.
func (c *Clause) Mark(docs docset.Set) {
	for i := range c.Candidates {
		mark(docs, c.Candidates[i].Lists)
	}
}

// MarkTyped adds the documents that hold the clause as it was typed to a set.
func (c *Clause) MarkTyped(docs docset.Set) error {
	for i := range c.Candidates {
		candidate := &c.Candidates[i]
		if candidate.AsTyped {
			mark(docs, candidate.Lists)
		} else if candidate.HasTypedForm() {
			terms, err := candidate.Terms()
			if err != nil {
				return err
			}
			for _, t := range terms {
				if slices.ContainsFunc(candidate.Forms, func(f plan.Form) bool { return f.AsTyped && f.Text == t.Form }) {
					mark(docs, t.Lists)
				}
			}
		}
	}
	return nil
}

func mark(docs docset.Set, lists []postings.List) {
	for i := range lists {
		lists[i].Mark(docs)
	}
}

// A FieldList is one list of a candidate.
type FieldList struct {
	*postings.List
	Candidate *Candidate
}

// byFields returns all of the clause's lists, by field and then by candidate. Work
// that goes field by field thus visits each list once, however many fields there are.
func (c *Clause) byFields() []FieldList {
	if c.byField == nil {
		c.byField = c.opener.sortByField(c.Candidates)
	}
	return c.byField
}

// In returns the clause's lists in one field, in the order of their candidates.
func (c *Clause) In(field int) []FieldList {
	lists := c.byFields()
	lists = lists[countBefore(lists, field):]
	return lists[:countBefore(lists, field+1)]
}

// Fields yields the fields in which the clause occurs, in order.
func (c *Clause) Fields(yield func(int) bool) {
	for lists := c.byFields(); len(lists) > 0 && yield(lists[0].Field); {
		lists = lists[countBefore(lists, lists[0].Field+1):]
	}
}

// countBefore counts the lists whose fields come before the given one.
func countBefore(lists []FieldList, field int) int {
	low, high := 0, len(lists)
	for low < high {
		if middle := (low + high) / 2; lists[middle].Field < field {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}
