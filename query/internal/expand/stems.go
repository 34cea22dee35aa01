package expand

import (
	"cmp"
	"slices"

	"github.com/nearword/nearword/internal/spelling"
	"github.com/nearword/nearword/query/internal/plan"
)

// A writtenForm is one form of a stem, with its part of the stem's mass.
type writtenForm struct {
	text string
	mass float64
}

// stemOptions sums terms by their stems.
type stemOptions struct {
	memory *Memory
	list   []*option
	byStem map[string]*option // once the list is long
}

func (s *stemOptions) find(stem string) *option {
	const short = 16
	if len(s.list) <= short {
		if i := slices.IndexFunc(s.list, func(o *option) bool { return o.Stem == stem }); i >= 0 {
			return s.list[i]
		}
		return nil
	}
	if s.byStem == nil {
		s.byStem = map[string]*option{}
	}
	for _, o := range s.list[len(s.byStem):] {
		s.byStem[o.Stem] = o
	}
	return s.byStem[stem]
}

func (s *stemOptions) add(term plan.Term, cost float64, c plan.Candidate) {
	o := s.find(term.Stem)
	if o == nil {
		c.Stem = term.Stem
		o = s.memory.options.Put(option{Candidate: c})
		s.list = s.memory.optionSets.Append(s.list, o)
	}
	mass := spelling.Mass(cost, float64(term.Docs))
	o.written = s.memory.written.Append(o.written, writtenForm{term.Form, mass})
	o.mass += mass
	o.Distance = min(o.Distance, c.Distance)
}

// settleForms turns the masses of a stem's forms into likenesses. The form that
// was typed beats all others, however rare it is.
func (s *stemOptions) settleForms(o *option, typed string) {
	if len(o.written) == 0 {
		return
	}
	slices.SortStableFunc(o.written, func(a, b writtenForm) int { return cmp.Compare(b.mass, a.mass) })
	limit := 1.0
	if slices.ContainsFunc(o.written, func(f writtenForm) bool { return f.text == typed }) {
		limit = otherFormCap
	}
	o.Forms = s.memory.forms.Take(len(o.written))
	for i, f := range o.written {
		likeness := 1.0
		if f.text != typed {
			likeness = min(f.mass/o.written[0].mass, limit)
		}
		o.Forms[i] = plan.Form{Text: f.text, Likeness: likeness}
	}
}
