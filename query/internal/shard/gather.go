package shard

import (
	"cmp"
	"context"
	"slices"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/vocab"
)

// Gather implements plan.Shard.
func (s *Local) Gather(ctx context.Context, layout *plan.Layout, lookups []plan.Lookup) ([][]plan.Term, error) {
	s.ctx = ctx
	s.useLayout(layout)
	found := s.answers.Take(len(lookups))
	var budget plan.Budget
	for i, lookup := range lookups {
		var err error
		found[i], err = s.gatherAll(ctx, func(v *view, dst []plan.Term) ([]plan.Term, error) { return v.gather(dst, lookup) })
		if err != nil {
			return nil, err
		}
		if err := budget.Spend(len(found[i])); err != nil { // the planner would refuse it too, but later
			return nil, err
		}
	}
	return found, nil
}

// gatherAll adds up the terms that gather appends for each segment.
func (s *Local) gatherAll(ctx context.Context, gather func(*view, []plan.Term) ([]plan.Term, error)) ([]plan.Term, error) {
	defer func() {
		clear(s.merged)
		s.merged = s.merged[:0]
	}()
	for _, v := range s.views {
		more, err := gather(v, s.gathered[:0])
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		s.merged, s.gathered = plan.MergeTerms(s.merged, more), more
		clear(more)
	}
	terms := s.terms.Take(len(s.merged))
	copy(terms, s.merged)
	return terms, nil
}

func (v *view) gather(dst []plan.Term, lookup plan.Lookup) (_ []plan.Term, err error) {
	var docs int
	switch lookup.Kind {
	case plan.LookupStem:
		docs, err = v.gatherStem(lookup.Text, v.scope(lookup.Scope))
	case plan.LookupPhrase:
		c := candidate{Candidate: &plan.Candidate{Phrase: lookup.Phrase, Scope: lookup.Scope}}
		if err = v.bindPhrase(&c); err == nil {
			docs, err = v.countLive(c.lists)
		}
	default:
		q := approx.Query{Word: lookup.Text, Distance: lookup.Distance, Prefix: lookup.Kind == plan.LookupPrefix}
		return v.gatherWords(dst, q, v.scope(lookup.Scope))
	}
	if docs > 0 {
		dst = append(dst, plan.Term{Docs: docs})
	}
	return dst, err
}

// Words returns the terms of live documents whose words answer q, in any field.
// They last until Close.
func (s *Local) Words(ctx context.Context, q approx.Query) ([]plan.Term, error) {
	return s.gatherAll(ctx, func(v *view, dst []plan.Term) ([]plan.Term, error) { return v.gatherWords(dst, q, &scope{whole: true}) })
}

// gatherWords takes all words through each step in turn. Nearly every read misses
// the cache; made together, the waits overlap.
func (v *view) gatherWords(dst []plan.Term, q approx.Query, in *scope) (_ []plan.Term, err error) {
	if err := v.findWords(q); err != nil {
		return nil, err
	}
	first, known := len(dst), len(v.found.terms)
	for _, match := range v.matches {
		from, to, err := v.Vocabulary.WordTerms(match.ID)
		for n := from; n < to && err == nil; n++ {
			var term vocab.Term
			term, err = v.Vocabulary.Term(n)
			v.found.add(term)
			dst = append(dst, plan.Term{Form: term.Form, Word: term.Word, Distance: match.Distance})
		}
		if err != nil {
			return nil, err
		}
	}
	terms, stored := dst[first:], v.found.terms[known:]
	for i := 0; i < len(terms) && !q.Prefix && err == nil; i++ {
		stem := foundStem{number: stored[i].Stem}
		stem.Stem, err = v.Vocabulary.Stem(stem.number)
		terms[i].Stem, v.found.stems[stem.Text] = stem.Text, stem
	}
	for i := 0; i < len(terms) && err == nil; i++ {
		terms[i].Docs, err = v.countIn(in, stored[i].Docs, stored[i].Postings)
	}
	return dst[:first+len(slices.DeleteFunc(terms, func(t plan.Term) bool { return t.Docs == 0 }))], err
}

// findWords fills v.matches, in the order of the vocabulary.
func (v *view) findWords(q approx.Query) error {
	v.matches = v.matches[:0]
	if q.Distance == 0 && !q.Prefix {
		id, ok, err := v.Vocabulary.Dictionary().Find(q.Word)
		if ok {
			v.matches = append(v.matches, approx.Match{ID: id})
		}
		return err
	}
	matcher, err := v.Vocabulary.Matcher(v.snapshot.Settings().Matcher)
	if err == nil {
		v.matches, err = matcher.Match(v.matches, q)
	}
	slices.SortFunc(v.matches, func(a, b approx.Match) int { return cmp.Compare(a.ID, b.ID) })
	return err
}

func (v *view) gatherStem(text string, in *scope) (docs int, err error) {
	stem, ok := v.found.stems[text]
	if !ok {
		if stem.number, ok, err = v.Vocabulary.FindStem(text); !ok || err != nil {
			return 0, err
		}
		if stem.Stem, err = v.Vocabulary.Stem(stem.number); err != nil {
			return 0, err
		}
		v.found.stems[text] = stem
	}
	if stem.Postings != 0 || v.stored(in) {
		return v.countIn(in, stem.Docs, stem.Postings)
	}
	terms, err := v.stemTerms(text)
	if err != nil {
		return 0, err
	}
	offsets := v.ints.Take(len(terms))
	for i := range terms {
		offsets[i] = terms[i].Postings
	}
	return v.countIn(in, stem.Docs, offsets...)
}

// stemTerms returns the terms of a stem that has been gathered.
func (v *view) stemTerms(text string) ([]vocab.Term, error) {
	stem := v.found.stems[text]
	if stem.terms != nil {
		return stem.terms, nil
	}
	members, err := v.Vocabulary.StemTerms(make([]uint32, 0, 8), stem.number)
	stem.terms = v.storedTerms.Take(len(members))
	for i := 0; i < len(members) && err == nil; i++ {
		stem.terms[i], err = v.Vocabulary.Term(members[i])
	}
	if err == nil {
		v.found.stems[text] = stem
	}
	return stem.terms, err
}

// stored reports whether the vocabulary's document counts hold for a scope.
func (v *view) stored(in *scope) bool { return in.whole && len(v.Dead()) == 0 }

// countIn counts the live documents that the records at offsets list in a scope.
// Over all documents and fields they list stored many.
func (v *view) countIn(in *scope, stored int, offsets ...int) (_ int, err error) {
	if v.stored(in) {
		return stored, nil
	}
	v.lists = v.lists[:0]
	for _, offset := range offsets {
		if v.lists, err = v.Lists(v.lists, offset); err != nil {
			return 0, err
		}
	}
	lists := in.keep(v.lists)
	if len(lists) == len(v.lists) && len(v.Dead()) == 0 {
		return stored, nil
	}
	return v.countLive(lists)
}

// keep moves the lists of the scope's fields to the front, and returns them.
func (s *scope) keep(lists []postings.List) []postings.List {
	if s.whole {
		return lists
	}
	return slices.DeleteFunc(lists, func(list postings.List) bool { return !s.has[list.Field] })
}

func (v *view) countLive(lists []postings.List) (int, error) {
	dead, total := set(v.Dead()), 0
	if len(lists) == 1 && len(dead) == 0 {
		return lists[0].Count, nil
	}
	for i := range lists {
		if err := lists[i].Load(); err != nil {
			return 0, err
		}
		total += lists[i].Count
	}
	if total > v.Docs/256 { // then a pass over a bitset costs less than one over the documents
		s := v.newSet()
		defer v.free(s)
		for i := range lists {
			lists[i].Mark(s)
		}
		s.andNot(dead)
		return s.count(), nil
	}
	v.docs = v.docs[:0]
	for i := range lists {
		v.docs = lists[i].AppendDocs(v.docs)
	}
	v.unmarked = slices.Grow(v.unmarked[:0], (v.Docs+63)/64)
	seen, count := v.unmarked[:cap(v.unmarked)], 0
	for _, doc := range v.docs {
		seen.add(doc)
	}
	for _, doc := range v.docs {
		if seen.take(doc) && !(int(doc/64) < len(dead) && dead.has(doc)) {
			count++
		}
	}
	return count, nil
}
