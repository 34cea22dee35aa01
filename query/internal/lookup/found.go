package lookup

import (
	"slices"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/vocab"
)

// foundTerms are the terms that a search has found in one segment.
//
// Terms are found in the vocabulary's order and asked for in that order too, often
// thousands at a time, so a list with a cursor serves better than a map.
type foundTerms struct {
	terms    []vocab.Term
	unsorted bool
	next     int // where the next term to be asked for is likely to be
}

func (f *foundTerms) add(term vocab.Term) {
	if last := len(f.terms) - 1; last >= 0 && !f.unsorted {
		f.unsorted = f.terms[last].Word > term.Word || f.terms[last].Word == term.Word && f.terms[last].Form > term.Form
	}
	f.terms = append(f.terms, term)
}

func (f *foundTerms) get(form string, analyzer *analysis.Analyzer) (vocab.Term, bool) {
	if f.unsorted {
		slices.SortFunc(f.terms, vocab.Term.Compare)
		f.unsorted = false
	}
	if !f.nextIs(form) {
		f.seek(vocab.Term{Form: form, Word: analyzer.Fold(form)})
	}
	if !f.nextIs(form) {
		return vocab.Term{}, false
	}
	f.next++
	return f.terms[f.next-1], true
}

func (f *foundTerms) nextIs(form string) bool {
	return f.next < len(f.terms) && f.terms[f.next].Form == form
}

// seek moves the cursor to where a term is or would be. For a term that only other
// segments have, the cursor is usually there already.
func (f *foundTerms) seek(wanted vocab.Term) {
	if f.next == 0 || f.next == len(f.terms) || f.terms[f.next-1].Word >= wanted.Word || f.terms[f.next].Word <= wanted.Word {
		f.next, _ = slices.BinarySearchFunc(f.terms, wanted, vocab.Term.Compare)
	}
}

func (f *foundTerms) reset() {
	clear(f.terms)
	*f = foundTerms{terms: f.terms[:0]}
}
