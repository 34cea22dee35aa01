package match

import (
	"cmp"
	"context"
	"slices"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/query/internal/lookup"
	"github.com/nearword/nearword/query/internal/plan"
)

// A Marker finds the bytes of a document that matched, for highlights. The index
// has no offsets, so it reads the text again. It knows words by their forms, and
// phrases by their positions in the index.
type Marker struct {
	segment *lookup.Segment
	phrases *Phrases

	forms         map[string]*markedForm
	markedPhrases []markedPhrase

	walker document.Walker
	text   []byte
	marks  []plan.Mark
}

// A markedForm is a clause that a form matches, and links to the later ones that it does.
type markedForm struct {
	clause, scope int
	next          *markedForm
}

type markedPhrase struct {
	clause int
	*lookup.Candidate
}

// NewMarker returns a marker for the documents of some matches.
func NewMarker(matches *Matches, phrases *Phrases) (*Marker, error) {
	m, count := &Marker{segment: matches.Segment, phrases: phrases, marks: make([]plan.Mark, 0, 64)}, 0
	for clause, c := range matches.markedCandidates {
		if c.Phrase != nil {
			m.markedPhrases = append(m.markedPhrases, markedPhrase{clause, c})
		}
		terms, err := c.Terms()
		if err != nil {
			return nil, err
		}
		count += len(terms)
	}
	m.forms = make(map[string]*markedForm, count) // a short prefix has thousands
	links := make([]markedForm, 0, count)
	for clause, c := range matches.markedCandidates {
		terms, _ := c.Terms() // they were opened above
		for _, t := range terms {
			links = append(links, markedForm{clause, c.Scope, m.forms[t.Form]})
			m.forms[t.Form] = &links[len(links)-1]
		}
	}
	return m, nil
}

// markedCandidates yields the candidates that are highlighted, each with the number
// of its clause, the last clause first.
func (m *Matches) markedCandidates(yield func(int, *lookup.Candidate) bool) {
	for n, clause := range slices.Backward(m.Clauses) {
		for i := 0; i < len(clause.Candidates) && clause.Marked; i++ {
			if !yield(n, &clause.Candidates[i]) {
				return
			}
		}
	}
}

// A fieldCursor follows one field through the values of a document.
type fieldCursor struct {
	number  int
	next    uint32 // the position of its next value
	phrases []placedPhrase
}

type placedPhrase struct {
	start, end uint32
	markedPhrase
}

// Mark returns the leaves that matched in a document, whose JSON is object.
func (m *Marker) Mark(ctx context.Context, doc uint32, object []byte) (leaves []plan.MarkedLeaf, err error) {
	if len(m.forms)+len(m.markedPhrases) == 0 {
		return nil, nil
	}
	cursors, leaf := map[int]*fieldCursor{}, -1
	m.walker.Walk(object, func(name []byte, value document.Value) {
		leaf++
		field := m.segment.Field(string(name))
		if err != nil || field == nil || value.Kind() != document.String && value.Kind() != document.Number {
			return
		}
		if lengths := m.segment.Layout.Fields[field.Number].Lengths; lengths == nil || lengths.Words(doc) == 0 {
			return // none of the query's words is in the field, or it is the id
		}
		cursor := cursors[field.Number]
		if cursor == nil {
			cursor = &fieldCursor{number: field.Number}
			cursor.phrases, err = m.placePhrases(ctx, field.Number, doc)
			cursors[field.Number] = cursor
		}
		if marks := m.markText(value.Text(&m.text), cursor); len(marks) > 0 {
			leaves = append(leaves, plan.MarkedLeaf{Field: field.Name, Leaf: leaf, Marks: marks})
		}
	})
	return leaves, err
}

func (m *Marker) placePhrases(ctx context.Context, field int, doc uint32) (placed []placedPhrase, err error) {
	for _, phrase := range m.markedPhrases {
		if lookup.ListIn(phrase.Lists, field) == nil {
			continue
		}
		runs, err := m.phrases.findSloppy(ctx, Field{m.segment, field}, phrase.Slots, phrase.Phrase.Slop, []uint32{doc})
		if err != nil {
			return nil, err
		}
		for _, run := range runs {
			placed = append(placed, placedPhrase{run.Start, run.End, phrase})
		}
		m.phrases.Free(runs)
	}
	slices.SortFunc(placed, func(a, b placedPhrase) int { return cmp.Or(cmp.Compare(a.start, b.start), a.clause-b.clause) })
	return placed, nil
}

// markText returns the marks in one value, in order. Those that touch or overlap,
// as the bigrams of a Chinese word do, become one.
func (m *Marker) markText(text []byte, field *fieldCursor) []plan.Mark {
	base, marks := field.next, m.marks[len(m.marks):] // the values of several documents share one allocation
	for token := range m.segment.Analyzer.Tokens(text) {
		position := base + uint32(token.Position)
		field.next = position + 1 + segment.ItemGap
		clause, ok := m.clauseOf(token, position, field)
		if !ok {
			continue
		}
		mark := plan.Mark{Start: int32(token.Start), End: int32(token.End), Clause: int32(clause)}
		if last := len(marks) - 1; last >= 0 && mark.Start <= marks[last].End {
			marks[last].End = max(marks[last].End, mark.End)
		} else {
			marks = append(marks, mark)
		}
	}
	m.marks = marks
	return slices.Clip(marks)
}

// clauseOf returns the first clause that a token matches.
func (m *Marker) clauseOf(token analysis.Token, position uint32, field *fieldCursor) (clause int, ok bool) {
	for form := m.forms[string(token.Form)]; form != nil; form = form.next {
		if m.segment.Layout.Scopes[form.scope].Has(field.number) {
			return form.clause, true
		}
	}
	for len(field.phrases) > 0 && field.phrases[0].end <= position {
		field.phrases = field.phrases[1:]
	}
	for _, p := range field.phrases {
		if p.start > position {
			break
		}
		if position+uint32(token.Span) <= p.end && (p.Phrase.Slop == 0 || hasForm(p.Candidate, string(token.Form))) {
			return p.clause, true
		}
	}
	return 0, false
}

// hasForm reports whether a form can be a word of a candidate that has matched.
func hasForm(c *lookup.Candidate, form string) bool {
	for _, slot := range c.Slots {
		for i := range slot.Candidates {
			if hasForm(&slot.Candidates[i], form) {
				return true
			}
		}
	}
	terms, _ := c.Terms() // any that had a part in the match have been opened without an error
	return slices.ContainsFunc(terms, func(t lookup.Term) bool { return t.Form == form })
}
