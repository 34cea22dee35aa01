package interpret

import (
	"cmp"
	"slices"

	"github.com/nearword/nearword/internal/spelling"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// stemGuesses sums terms by their stems. Until rankForms, the Likeness of each of a
// guess's forms is its part of the stem's mass.
type stemGuesses struct {
	memory *memory
	list   []*guess
	byStem map[string]*guess // once the list is long
}

func (s *stemGuesses) find(stem string) *guess {
	const short = 16
	if len(s.list) <= short {
		if i := slices.IndexFunc(s.list, func(g *guess) bool { return g.Stem == stem }); i >= 0 {
			return s.list[i]
		}
		return nil
	}
	if s.byStem == nil {
		s.byStem = map[string]*guess{}
	}
	for _, g := range s.list[len(s.byStem):] {
		s.byStem[g.Stem] = g
	}
	return s.byStem[stem]
}

func (s *stemGuesses) add(term plan.Term, cost float64, c plan.Candidate) {
	g := s.find(term.Stem)
	if g == nil {
		c.Stem = term.Stem
		g = s.memory.guesses.Put(guess{Candidate: c})
		s.list = s.memory.guessLists.Append(s.list, g)
	}
	mass := spelling.Mass(cost, float64(term.Docs))
	g.Forms = s.memory.forms.Append(g.Forms, plan.Form{Text: term.Form, Likeness: mass})
	g.mass += mass
	g.Distance = min(g.Distance, c.Distance)
}

// rankForms turns the masses of a stem's forms into likenesses. The form that was
// typed beats all others, however rare it is.
func (g *guess) rankForms(typed string) {
	if len(g.Forms) == 0 {
		return
	}
	slices.SortStableFunc(g.Forms, func(a, b plan.Form) int { return cmp.Compare(b.Likeness, a.Likeness) })
	greatest, limit := g.Forms[0].Likeness, 1.0
	if slices.ContainsFunc(g.Forms, func(f plan.Form) bool { return f.Text == typed }) {
		limit = model.OtherFormLikeness
	}
	for i, f := range g.Forms {
		g.Forms[i].Likeness = 1
		if f.Text != typed {
			g.Forms[i].Likeness = min(f.Likeness/greatest, limit)
		}
	}
}
