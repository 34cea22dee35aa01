package expand

import (
	"cmp"
	"math"
	"slices"

	"github.com/nearword/nearword/internal/spelling"
	"github.com/nearword/nearword/query/internal/plan"
)

// An option is a candidate in the making. Its Weight is 0 if its mass is to decide it.
type option struct {
	plan.Candidate
	mass  float64
	found []plan.Term // says how common it is

	// An option for several words has one twin for each but the first.
	twinOf *option
	cost   float64 // if its mass must wait for found
}

// addStems adds an option for the stem of the word itself and of each near word.
func (p *Planner) addStems(w *word) {
	if w.exact {
		if i := slices.IndexFunc(w.typed, func(t plan.Term) bool { return t.Form == w.form }); i >= 0 {
			w.options = append(w.options, termOption(w.typed[i], plan.Candidate{Weight: 1, Scope: w.scope}, 0))
		}
		return
	}
	var stems stemOptions
	for _, term := range w.typed {
		stems.add(term, 0, plan.Candidate{Weight: 1, Scope: w.scope})
	}
	if len(w.typedStem) > 0 && stems.find(w.stem) == nil {
		stems.list = append(stems.list, &option{
			Candidate: plan.Candidate{Stem: w.stem, Scope: w.scope}, mass: spelling.Mass(stemCost, float64(docs(w.typedStem))),
		})
	}
	scope := p.typoScope(w)
	for _, term := range w.near {
		if term.Distance > 0 {
			stems.add(term, spelling.Cost(w.folded, term.Word), plan.Candidate{Kind: plan.Near, Distance: term.Distance, Scope: scope})
		}
	}
	best := 0.0
	for _, o := range stems.list {
		best = max(best, o.mass)
	}
	for _, o := range stems.list {
		if o.Kind == plan.Typed || o.mass >= unlikely*best || w.width != narrow || !w.automatic {
			p.settleForms(w, o)
			w.options = append(w.options, o)
		}
	}
}

func termOption(term plan.Term, c plan.Candidate, cost float64) *option {
	c.Forms, c.Docs = []plan.Form{{Text: term.Form, Likeness: 1}}, term.Docs
	return &option{Candidate: c, mass: spelling.Mass(cost, float64(term.Docs))}
}

// stemOptions sums terms by their stems. A form's Likeness holds its mass for now.
type stemOptions struct {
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
		o = &option{Candidate: c}
		s.list = append(s.list, o)
	}
	mass := spelling.Mass(cost, float64(term.Docs))
	o.Forms = append(o.Forms, plan.Form{Text: term.Form, Likeness: mass})
	o.mass, o.Distance = o.mass+mass, min(o.Distance, c.Distance)
}

// settleForms turns the masses of a stem's forms into likenesses. The form that
// was typed beats all others, however rare it is.
func (p *Planner) settleForms(w *word, o *option) {
	slices.SortStableFunc(o.Forms, func(a, b plan.Form) int { return cmp.Compare(b.Likeness, a.Likeness) })
	limit := 1.0
	if slices.ContainsFunc(o.Forms, func(f plan.Form) bool { return f.Text == w.form }) {
		limit = otherFormCap
	}
	for i := len(o.Forms) - 1; i >= 0; i-- {
		if f := &o.Forms[i]; f.Text == w.form {
			f.Likeness = 1
		} else {
			f.Likeness = min(f.Likeness/o.Forms[0].Likeness, limit)
		}
	}
}

// addSpacing adds the options that differ from the query in a space or a mark.
func (p *Planner) addSpacing(w *word) {
	scope := p.typoScope(w)
	for _, s := range w.splits {
		w.options = append(w.options, &option{
			Candidate: plan.Candidate{Kind: plan.Split, Phrase: s.phrase, Scope: scope, Distance: s.edits, Docs: docs(s.found)},
			mass:      spelling.Mass(s.cost, float64(docs(s.found))),
		})
	}
	if w.whole != nil {
		p.addJoined(w, w.whole.parts, w.unsplit, 0, plan.Candidate{Weight: 1, Scope: w.scope})
	}
	if len(w.joined) > 0 {
		c := plan.Candidate{Kind: plan.Joined, Weight: 1, Scope: w.joinedScope, Distance: 1}
		if len(w.typed) > 0 && len(w.next.typed)+len(w.next.completions) > 0 {
			c.Weight = joinedWeight
		}
		p.addJoined(w, 2, w.joined, spaceCost, c)
	}
}

// addJoined adds terms as options for n words together, from w on.
func (p *Planner) addJoined(w *word, n int, terms []plan.Term, cost float64, c plan.Candidate) {
	var stems stemOptions
	for _, term := range terms {
		if term.Stem == "" { // a completion
			w.share(n, termOption(term, c, cost+completionCost))
		} else {
			stems.add(term, cost, c)
		}
	}
	for _, o := range stems.list {
		p.settleForms(w, o)
		w.share(n, o)
	}
}

// share gives an option to n words, from w on, if there are that many.
func (w *word) share(n int, o *option) {
	last := w
	for i := 1; i < n && last != nil; i++ {
		last = last.next
	}
	if last == nil {
		return
	}
	o.After, w.options = n-1, append(w.options, o)
	for before, next := 1, w.next; before < n; before, next = before+1, next.next {
		twin := &option{Candidate: o.Candidate, twinOf: o}
		twin.Before, twin.After = before, n-1-before
		next.options = append(next.options, twin)
	}
}

// weigh turns a word's options and completions into a clause.
func (p *Planner) weigh(w *word) plan.Clause {
	cl := plan.Clause{Text: w.form, Candidates: make([]plan.Candidate, 0, len(w.options)+max(len(w.completions), len(w.loose)))}
	masses := make([]float64, 0, cap(cl.Candidates))
	for _, o := range w.options {
		c, source := o.Candidate, cmp.Or(o.twinOf, o)
		c.Docs = cmp.Or(c.Docs, docs(source.found))
		if c.Docs > 0 {
			cl.Candidates = append(cl.Candidates, c)
			masses = append(masses, cmp.Or(source.mass, spelling.Mass(source.cost, float64(c.Docs))))
		}
	}
	whole := len(masses)
	cl.Candidates, masses = p.appendCompletions(cl.Candidates, masses, w)

	// Whole words share out one unit of probability, with the likeliest completion
	// for a rival. Completions are too many for that, and are weighed against the best.
	var sum, total, expected float64
	for i, mass := range masses {
		if i < whole {
			sum += mass
		}
		total, expected = total+mass, expected+float64(mass*float64(cl.Candidates[i].Docs))
		if mass > masses[cl.Likeliest] {
			cl.Likeliest = i
		}
	}
	if len(masses) > whole {
		sum += slices.Max(masses[whole:])
	}
	for i := range cl.Candidates {
		if c := &cl.Candidates[i]; i >= whole {
			c.Weight = completionWeight * math.Sqrt(masses[i]/masses[cl.Likeliest])
		} else if c.Weight == 0 {
			c.Weight = math.Sqrt(masses[i] / sum)
		}
	}
	if len(masses) == 1 {
		expected, total = float64(cl.Candidates[0].Docs), 1 // exactly, without rounding
	}
	if total > 0 {
		cl.IDF = idf(expected/total, p.Overview.Docs)
	}
	return cl
}

func (p *Planner) appendCompletions(candidates []plan.Candidate, masses []float64, w *word) ([]plan.Candidate, []float64) {
	forms := make([]plan.Form, 0, len(w.completions)+len(w.loose))
	add := func(term plan.Term, cost float64, scope int) {
		forms = append(forms, plan.Form{Text: term.Form, Likeness: 1})
		candidates = append(candidates, plan.Candidate{
			Kind: plan.Completion, Forms: forms[len(forms)-1:], Scope: scope, Distance: term.Distance, Docs: term.Docs,
		})
		masses = append(masses, spelling.Mass(cost+completionCost, float64(term.Docs)))
	}
	for _, term := range w.completions {
		if w.star || term.Word != w.folded {
			add(term, 0, w.scope)
		}
	}
	scope := p.typoScope(w)
	for _, term := range w.loose {
		if term.Distance > 0 {
			add(term, spelling.PrefixCost(w.folded, term.Word), scope)
		}
	}
	return candidates, masses
}
