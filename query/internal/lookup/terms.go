package lookup

import (
	"cmp"
	"slices"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/vocab"
)

// Terms finds words and stems in a segment's vocabulary. It remembers where their
// postings are, so that opening a plan needs no second look-up.
type Terms struct {
	Counter

	analyzer *analysis.Analyzer
	matcher  string

	found   foundTerms
	stems   map[string]foundStem // by text
	members arena.Of[vocab.Term] // of the stems
	matches []approx.Match
}

type foundStem struct {
	vocab.Stem
	number uint32
	terms  []vocab.Term // nil until they are needed
}

func (t *Terms) start(live *segment.Live, analyzer *analysis.Analyzer, matcher string, sets *docset.Pool) {
	t.segment, t.sets, t.analyzer, t.matcher = live, sets, analyzer, matcher
	if t.stems == nil {
		t.stems = map[string]foundStem{}
	}
}

func (t *Terms) finish() {
	const worthClearing = 448 // clearing a map takes as long as it ever was
	if len(t.stems) > worthClearing {
		t.stems = nil
	}
	clear(t.stems)
	t.found.reset()
	t.members.Reset()
	t.Counter.finish()
}

// AppendWords appends the terms whose words answer q, and which live documents
// have in a scope. They are in the order of the vocabulary. Those of a prefix
// come without their stems.
//
// It takes all words through each step in turn. Nearly every read misses the
// cache, and the waits overlap when similar reads are made together.
func (t *Terms) AppendWords(dst []plan.Term, q approx.Query, in *Scope) ([]plan.Term, error) {
	matches, err := t.matchWords(q)
	if err != nil {
		return nil, err
	}
	vocabulary := t.segment.Vocabulary
	first, known := len(dst), len(t.found.terms)
	for _, match := range matches {
		from, to, err := vocabulary.WordTerms(match.ID)
		if err != nil {
			return nil, err
		}
		for n := from; n < to; n++ {
			term, err := vocabulary.Term(n)
			if err != nil {
				return nil, err
			}
			t.found.add(term)
			dst = append(dst, plan.Term{Form: term.Form, Word: term.Word, Distance: match.Distance})
		}
	}
	terms, stored := dst[first:], t.found.terms[known:]
	if !q.Prefix {
		for i := range terms {
			stem, err := t.loadStem(stored[i].Stem)
			if err != nil {
				return nil, err
			}
			terms[i].Stem = stem.Text
		}
	}
	for i := range terms {
		if terms[i].Docs, err = t.countRecords(in, stored[i].Docs, stored[i].Postings); err != nil {
			return nil, err
		}
	}
	live := slices.DeleteFunc(terms, func(term plan.Term) bool { return term.Docs == 0 })
	return dst[:first+len(live)], nil
}

// matchWords returns the words that answer q, in the order of the vocabulary.
// They are valid until the next call.
func (t *Terms) matchWords(q approx.Query) ([]approx.Match, error) {
	if q.Distance == 0 && !q.Prefix {
		id, ok, err := t.segment.Vocabulary.Dictionary().Find(q.Word)
		if !ok {
			return nil, err
		}
		t.matches = append(t.matches[:0], approx.Match{ID: id})
		return t.matches, err
	}
	matcher, err := t.segment.Vocabulary.Matcher(t.matcher)
	if err != nil {
		return nil, err
	}
	t.matches, err = matcher.Match(t.matches[:0], q)
	slices.SortFunc(t.matches, func(a, b approx.Match) int { return cmp.Compare(a.ID, b.ID) })
	return t.matches, err
}

func (t *Terms) loadStem(number uint32) (foundStem, error) {
	stored, err := t.segment.Vocabulary.Stem(number)
	if err != nil {
		return foundStem{}, err
	}
	stem := foundStem{Stem: stored, number: number}
	t.stems[stored.Text] = stem
	return stem, nil
}

func (t *Terms) findStem(text string) (_ foundStem, ok bool, _ error) {
	if stem, ok := t.stems[text]; ok {
		return stem, true, nil
	}
	number, ok, err := t.segment.Vocabulary.FindStem(text)
	if !ok || err != nil {
		return foundStem{}, false, err
	}
	stem, err := t.loadStem(number)
	return stem, true, err
}

// AppendForms appends those terms of a stem that live documents have in a scope, in
// the order of the vocabulary.
func (t *Terms) AppendForms(dst []plan.Term, stem string, in *Scope) ([]plan.Term, error) {
	if _, ok, err := t.findStem(stem); !ok || err != nil {
		return dst, err
	}
	terms, err := t.stemTerms(stem)
	if err != nil {
		return nil, err
	}
	for _, term := range terms {
		docs, err := t.countRecords(in, term.Docs, term.Postings)
		if err != nil {
			return nil, err
		}
		if docs > 0 {
			dst = append(dst, plan.Term{Form: term.Form, Word: term.Word, Stem: stem, Docs: docs})
		}
	}
	return dst, nil
}

// CountStem counts the live documents that have any term of a stem in a scope.
func (t *Terms) CountStem(text string, in *Scope) (int, error) {
	stem, ok, err := t.findStem(text)
	if !ok || err != nil {
		return 0, err
	}
	if stem.Postings != 0 || t.storedCountsHold(in) {
		return t.countRecords(in, stem.Docs, stem.Postings)
	}
	terms, err := t.stemTerms(text)
	if err != nil {
		return 0, err
	}
	offsets := make([]int, 0, 16)
	for _, term := range terms {
		offsets = append(offsets, term.Postings)
	}
	return t.countRecords(in, stem.Docs, offsets...)
}

// stemTerms returns the terms of a stem that has been found.
func (t *Terms) stemTerms(text string) ([]vocab.Term, error) {
	stem := t.stems[text]
	if stem.terms != nil {
		return stem.terms, nil
	}
	numbers, err := t.segment.Vocabulary.StemTerms(make([]uint32, 0, 8), stem.number)
	if err != nil {
		return nil, err
	}
	stem.terms = t.members.Take(len(numbers))
	for i, number := range numbers {
		if stem.terms[i], err = t.segment.Vocabulary.Term(number); err != nil {
			return nil, err
		}
	}
	t.stems[text] = stem
	return stem.terms, nil
}
