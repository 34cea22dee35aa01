package shard

import (
	"cmp"
	"slices"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/query/internal/plan"
)

// A marker finds where in a document the query's words stand. Words are known by
// their forms, as it reads the text again; phrases by their positions in the index.
type marker struct {
	*view
	forms   map[string]*formUse
	phrases []phraseUse
}

// A formUse is a clause that a form matches. Earlier clauses lead to later ones.
type formUse struct {
	clause, scope int
	next          *formUse
}

type phraseUse struct {
	clause int
	*candidate
}

func (v *view) newMarker() (*marker, error) {
	m, terms := &marker{view: v}, 0
	for n, c := range v.marked {
		if c.Phrase != nil {
			m.phrases = append(m.phrases, phraseUse{n, c})
		}
		if err := v.openTerms(c); err != nil {
			return nil, err
		}
		terms += len(c.terms)
	}
	m.forms = make(map[string]*formUse, terms) // a short prefix has thousands
	uses := make([]formUse, 0, terms)
	for n, c := range v.marked {
		for _, t := range c.terms {
			uses = append(uses, formUse{n, c.Scope, m.forms[t.form]})
			m.forms[t.form] = &uses[len(uses)-1]
		}
	}
	return m, nil
}

// marked yields the candidates that are highlighted with their clauses, the last first.
func (v *view) marked(yield func(int, *candidate) bool) {
	for n, cl := range slices.Backward(v.clauses) {
		for i := 0; i < len(cl.candidates) && cl.Marked; i++ {
			if !yield(n, &cl.candidates[i]) {
				return
			}
		}
	}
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
	slices.SortFunc(placed, func(a, b placedPhrase) int { return cmp.Or(cmp.Compare(a.start, b.start), a.clause-b.clause) })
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
			dst = m.marks.Append(dst, plan.Match{Start: token.Start, End: token.End, Clause: clause})
		}
	}
	return dst
}

func (m *marker) clauseOf(token analysis.Token, position uint32, field int, state *markedField) (clause int, ok bool) {
	for use := m.forms[string(token.Form)]; use != nil; use = use.next {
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
