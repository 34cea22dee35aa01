package shard

import (
	"cmp"
	"context"
	"slices"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/docstore"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/segment"
	"github.com/nearword/nearword/query/internal/plan"
)

// Fetch implements plan.Shard. Documents and matches are copies.
func (s *Local) Fetch(ctx context.Context, wants []plan.Want) (_ []plan.Fetched, err error) {
	s.ctx = ctx
	var reader docstore.Reader
	defer reader.Release()
	fetched, markers := make([]plan.Fetched, len(wants)), make([]*marker, len(s.views))
	for i, want := range wants {
		f := &fetched[i]
		v, doc := s.views[want.Address.Segment], want.Address.Doc
		if want.Document {
			f.JSON, err = reader.Document(&v.Documents, doc)
			f.JSON = slices.Clone(f.JSON)
		}
		if want.Matches && markers[v.number] == nil && err == nil {
			markers[v.number], err = v.newMarker()
		}
		if want.Matches && err == nil {
			f.Matches, err = markers[v.number].mark(f.JSON, doc)
		}
		if want.Trace && err == nil {
			_, err = v.score([]uint32{doc}, &f.Trace)
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
	}
	return fetched, nil
}

// A marker finds where in a document the query's words stand. Words are known by
// their forms, as it reads the text again; phrases by their positions in the index.
type marker struct {
	*view
	forms   map[string][]formUse
	phrases []phraseUse
	walker  document.Walker
	text    []byte
}

type formUse struct{ clause, scope int }

type phraseUse struct {
	clause int
	*candidate
}

func (v *view) newMarker() (*marker, error) {
	m := &marker{view: v, forms: map[string][]formUse{}}
	for n := range v.clauses {
		cl := &v.clauses[n]
		for i := 0; i < len(cl.candidates) && cl.Marked; i++ {
			c := &cl.candidates[i]
			if c.Phrase != nil {
				m.phrases = append(m.phrases, phraseUse{n, c})
			}
			if err := v.openTerms(c); err != nil {
				return nil, err
			}
			for _, t := range c.terms {
				m.forms[t.form] = append(m.forms[t.form], formUse{n, c.Scope})
			}
		}
	}
	return m, nil
}

// A markedField follows one field through a document.
type markedField struct {
	next    uint32 // the position of its next value
	phrases []placedPhrase
}

type placedPhrase struct {
	start, end uint32
	phraseUse
}

func (m *marker) mark(object []byte, doc uint32) (matches []plan.Match, err error) {
	if len(m.forms)+len(m.phrases) == 0 {
		return nil, nil
	}
	fields, leaf := map[int]*markedField{}, -1
	m.walker.Walk(object, func(name []byte, value document.Value) {
		field := m.Field(string(name))
		if leaf++; err != nil || field == nil || value.Kind() != document.String && value.Kind() != document.Number {
			return
		}
		if f := &m.fields[field.Number]; f.lengths == nil || f.lengths.Words(doc) == 0 {
			return // none of the query's words is in it, or it is the id
		}
		if fields[field.Number] == nil {
			fields[field.Number] = &markedField{}
			fields[field.Number].phrases, err = m.placePhrases(field.Number, doc)
		}
		first := len(matches)
		matches = m.markText(matches, value.Text(&m.text), field.Number, fields[field.Number])
		for i := first; i < len(matches); i++ {
			matches[i].Field, matches[i].Leaf = field.Name, leaf
		}
	})
	return matches, err
}

func (m *marker) placePhrases(field int, doc uint32) (placed []placedPhrase, err error) {
	for _, use := range m.phrases {
		runs, err := m.align(use.slots, use.Phrase.Slop, field, []uint32{doc})
		if err != nil {
			return nil, err
		}
		for _, run := range runs {
			placed = append(placed, placedPhrase{run.start, run.end, use})
		}
	}
	slices.SortFunc(placed, func(a, b placedPhrase) int { return cmp.Compare(a.start, b.start) })
	return placed, nil
}

// markText appends the matches in one value, in order. Those that touch or
// overlap, as the bigrams of a Chinese word do, become one.
func (m *marker) markText(dst []plan.Match, text []byte, field int, state *markedField) []plan.Match {
	first, base := len(dst), state.next
	for token := range m.snapshot.Analyzer().Tokens(text) {
		position := base + uint32(token.Position)
		state.next = position + 1 + segment.ItemGap
		clause, ok := m.clauseOf(token, position, field, state)
		if last := len(dst) - 1; ok && last >= first && token.Start <= dst[last].End {
			dst[last].End = max(dst[last].End, token.End)
		} else if ok {
			dst = append(dst, plan.Match{Start: token.Start, End: token.End, Clause: clause})
		}
	}
	return dst
}

func (m *marker) clauseOf(token analysis.Token, position uint32, field int, state *markedField) (clause int, ok bool) {
	for _, use := range m.forms[string(token.Form)] {
		if m.scope(use.scope).has[field] {
			return use.clause, true
		}
	}
	for len(state.phrases) > 0 && state.phrases[0].end <= position {
		state.phrases = state.phrases[1:]
	}
	for _, p := range state.phrases {
		if p.start > position {
			break
		}
		if position+uint32(token.Span) <= p.end && (p.Phrase.Slop == 0 || p.hasForm(string(token.Form))) {
			return p.clause, true
		}
	}
	return 0, false
}

// hasForm reports whether a form can be a word of the candidate, whose terms are open.
func (c *candidate) hasForm(form string) bool {
	for _, slot := range c.slots {
		for i := range slot.candidates {
			if slot.candidates[i].hasForm(form) {
				return true
			}
		}
	}
	return slices.ContainsFunc(c.terms, func(t term) bool { return t.form == form })
}
