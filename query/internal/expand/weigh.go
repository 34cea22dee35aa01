package expand

import (
	"cmp"
	"math"
	"slices"

	"github.com/nearword/nearword/internal/spelling"
	"github.com/nearword/nearword/query/internal/plan"
)

// weigh turns a word's options and completions into a clause.
func (p *Planner) weigh(w *word) plan.Clause {
	cl := plan.Clause{Text: w.form, Candidates: p.memory.candidates.Room(len(w.options) + max(len(w.completions), len(w.loose)))}
	masses := p.memory.masses.Room(cap(cl.Candidates))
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
	if len(masses) == 0 {
		return cl
	}
	for i, mass := range masses {
		if mass > masses[cl.Likeliest] {
			cl.Likeliest = i
		}
	}
	setWeights(cl.Candidates, masses, whole, masses[cl.Likeliest])
	if expected, ok := expectedDocs(cl.Candidates, masses); ok {
		cl.IDF = idf(expected, p.Overview.Docs)
	}
	return cl
}

// setWeights weighs the candidates that have no weight yet. The first whole of
// them are whole words, which share out one unit of probability, with the likeliest
// completion for a rival. Completions are too many for that, and are weighed
// against the best mass.
func setWeights(candidates []plan.Candidate, masses []float64, whole int, best float64) {
	sum := 0.0
	for _, mass := range masses[:whole] {
		sum += mass
	}
	if len(masses) > whole {
		sum += slices.Max(masses[whole:])
	}
	for i := range candidates {
		switch c := &candidates[i]; {
		case i >= whole:
			c.Weight = completionWeight * math.Sqrt(masses[i]/best)
		case c.Weight == 0:
			c.Weight = math.Sqrt(masses[i] / sum)
		}
	}
}

// expectedDocs returns the mean of the candidates' document counts, each weighted
// by its mass. There is none if several candidates have no mass between them.
func expectedDocs(candidates []plan.Candidate, masses []float64) (mean float64, ok bool) {
	if len(candidates) == 1 {
		return float64(candidates[0].Docs), true // exactly, without rounding
	}
	var sum, total float64
	for i, mass := range masses {
		total += mass
		sum += float64(mass * float64(candidates[i].Docs))
	}
	return sum / total, total > 0
}

func (p *Planner) appendCompletions(candidates []plan.Candidate, masses []float64, w *word) ([]plan.Candidate, []float64) {
	forms := p.memory.forms.Room(len(w.completions) + len(w.loose))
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
