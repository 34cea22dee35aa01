package shard

import (
	"slices"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/vocab"
)

// found is what a search has gathered in one segment.
type found struct {
	stems map[string]foundStem // by text

	// Terms are gathered in the vocabulary's order and asked for in it too, often
	// thousands at a time, so a list serves better than a map.
	terms    []vocab.Term
	unsorted bool
	next     int // where the next to be asked for is likely to be
}

type foundStem struct {
	vocab.Stem
	number uint32
	terms  []vocab.Term // nil until they are needed
}

func (f *found) add(term vocab.Term) {
	if last := len(f.terms) - 1; last >= 0 && !f.unsorted {
		f.unsorted = f.terms[last].Word > term.Word || f.terms[last].Word == term.Word && f.terms[last].Form > term.Form
	}
	f.terms = append(f.terms, term)
}

func (f *found) term(form string, analyzer *analysis.Analyzer) (vocab.Term, bool) {
	if f.unsorted {
		slices.SortFunc(f.terms, vocab.Term.Compare)
		f.unsorted = false
	}
	if f.next == len(f.terms) || f.terms[f.next].Form != form {
		f.seek(vocab.Term{Form: form, Word: analyzer.Fold(form)})
	}
	if f.next == len(f.terms) || f.terms[f.next].Form != form {
		return vocab.Term{}, false
	}
	f.next++
	return f.terms[f.next-1], true
}

// seek moves next to where a term is or would be. For one that only other segments
// have, it is mostly there already.
func (f *found) seek(wanted vocab.Term) {
	if f.next == 0 || f.next == len(f.terms) || f.terms[f.next-1].Word >= wanted.Word || f.terms[f.next].Word <= wanted.Word {
		f.next, _ = slices.BinarySearchFunc(f.terms, wanted, vocab.Term.Compare)
	}
}

func (f *found) reset() {
	const worthClearing = 448 // clearing a map takes as long as it ever was
	if len(f.stems) > worthClearing {
		f.stems = map[string]foundStem{}
	}
	clear(f.stems)
	clear(f.terms)
	*f = found{stems: f.stems, terms: f.terms[:0]}
}
