package interpret

import (
	"slices"

	"github.com/nearword/nearword/internal/english"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// This file says which candidates are the word as it was typed. Those are the word
// itself, its true inflections and its completions; known words with other
// spaces; and the synonyms that the index's owner has given. A near word is not, nor
// is one that only shares its stem, nor one that lacks an accent which was typed.

// wantsInflections reports whether the forms of a word's stem are to be told apart.
// That takes the rules of English. In other languages all of them count as typed.
func (e *expander) wantsInflections(w *word) bool {
	return e.short && e.profile.english && (w.listed || len(w.typed) > 0)
}

// markTypedForms marks what a guess has of the word as typed. The guess is of the
// word's own stem, or of the stem of a form that differs only in its accents.
func (e *expander) markTypedForms(w *word, g *guess) {
	// Someone who types no accents may mean any. Someone who types them means those.
	anyAccents := w.form == w.folded
	otherAccents := func(t plan.Term) bool { return !anyAccents && t.Word == w.folded && t.Form != w.form }
	switch {
	case g.Stem != w.stem:
		g.AsTyped = anyAccents
	case e.wantsInflections(w):
		g.AsTyped = true
		for _, term := range w.stemForms {
			if english.Inflects(w.folded, term.Word) && !otherAccents(term) {
				e.markForm(g, term.Form)
			} else {
				g.AsTyped = false
			}
		}
	case slices.ContainsFunc(w.typed, func(t plan.Term) bool { return t.Stem == w.stem && otherAccents(t) }):
		if slices.ContainsFunc(w.typed, func(t plan.Term) bool { return t.Form == w.form }) {
			e.markForm(g, w.form)
		}
	default:
		g.AsTyped = len(w.typed) > 0
	}
}

// markForm marks one form of a stem as typed, and makes it nearly as good as the very word.
func (e *expander) markForm(g *guess, form string) {
	i := slices.IndexFunc(g.Forms, func(f plan.Form) bool { return f.Text == form })
	if i < 0 {
		i, g.Forms = len(g.Forms), e.memory.forms.Append(g.Forms, plan.Form{Text: form})
	}
	g.Forms[i].AsTyped, g.Forms[i].Likeness = true, max(g.Forms[i].Likeness, model.OtherFormLikeness)
}

// putsTypedFirst reports whether the hits with the words as typed should lead a plan's
// ranking: the query is short, the index has each word as typed, and other hits exist.
func putsTypedFirst(p *plan.Plan) bool {
	if !p.WantsAll || len(p.Words) > model.AsTypedWords {
		return false
	}
	others := len(p.Words) > 1
	for _, n := range p.Words {
		candidates := p.Clauses[n].Candidates
		if !slices.ContainsFunc(candidates, plan.Candidate.HasTypedForm) {
			return false
		}
		others = others || slices.ContainsFunc(candidates, func(c plan.Candidate) bool { return !c.AsTyped })
	}
	return others
}
