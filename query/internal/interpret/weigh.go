package interpret

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/nearword/nearword/internal/spelling"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// A weigher turns guesses into the candidates of a plan.
//
// It is a noisy channel. A guess's mass is the chance of the typos that would make
// the typed word of it, times a prior from how common it is. Each candidate is
// weighed by its share of the mass. All candidates of a word get one idf, that of the
// expected document frequency, so that a rare misspelling gains nothing by being rare.
type weigher struct {
	docs   int // in the index
	memory *memory
}

func (wr weigher) clause(it *item) plan.Clause {
	if it.phrase == nil {
		clause := wr.word(it.word)
		clause.Boost, clause.Marked = it.boost, it.boost > 0 && !it.word.inBigram
		return clause
	}
	phrase := &plan.Phrase{Slop: it.slop, Slots: wr.memory.clauses.Take(len(it.phrase))}
	clause := plan.Clause{Boost: it.boost, Marked: it.boost > 0, Candidates: []plan.Candidate{{Phrase: phrase, Weight: 1, AsTyped: true}}}
	for i, w := range it.phrase {
		phrase.Slots[i] = wr.word(w)
		clause.IDF += phrase.Slots[i].IDF
	}
	clause.Text = `"` + clause.Candidates[0].Text() + `"`
	return clause
}

// weighed is some candidates, and the mass of each. The first whole of them are whole
// words, and the rest completions.
type weighed struct {
	candidates []plan.Candidate
	masses     []float64
	whole      int
}

// add adds a candidate of a word, unless it is a respelling that lacks the support of
// the word's neighbours.
func (w *weighed) add(of *word, c plan.Candidate, mass float64) {
	if of.support != nil && isRespelling(c) {
		factor, ok := of.support[c.Text()]
		if !ok {
			return
		}
		mass *= factor
	}
	w.candidates, w.masses = append(w.candidates, c), append(w.masses, mass)
}

// word turns a word's guesses and completions into a clause.
func (wr weigher) word(w *word) plan.Clause {
	all := wr.options(w)
	clause := plan.Clause{Text: w.form, Candidates: all.candidates}
	if len(all.masses) == 0 {
		return clause
	}
	for i, mass := range all.masses {
		if mass > all.masses[clause.Likeliest] {
			clause.Likeliest = i
		}
	}
	all.setWeights(all.masses[clause.Likeliest])
	if expected, ok := all.expectedDocs(); ok {
		clause.IDF = model.IDF(expected, wr.docs)
	}
	return clause
}

// options returns all that a word may mean, before it is weighed.
func (wr weigher) options(w *word) weighed {
	completions := len(w.completions) + len(w.nearCompletions) + len(w.beginnings)
	room := len(w.guesses) + max(len(w.completions), len(w.nearCompletions), len(w.beginnings))
	all := weighed{candidates: wr.memory.candidates.Room(room), masses: wr.memory.masses.Room(room)}
	for _, g := range w.guesses {
		c, original := g.Candidate, cmp.Or(g.original, g)
		if c.Docs = cmp.Or(c.Docs, docs(original.found)); c.Docs > 0 {
			all.add(w, c, cmp.Or(original.mass, spelling.Mass(original.cost, float64(c.Docs))))
		}
	}
	all.whole = len(all.masses)

	forms := wr.memory.forms.Room(completions)
	complete := func(term plan.Term, cost float64, scope int) {
		forms = append(forms, plan.Form{Text: term.Form, Likeness: 1})
		c := plan.Candidate{Kind: plan.Completion, Forms: forms[len(forms)-1:], Scope: scope, Distance: term.Distance, Docs: term.Docs}
		c.AsTyped = cost == 0 && (w.form == w.folded || strings.HasPrefix(term.Form, w.form))
		all.add(w, c, spelling.Mass(cost+model.CompletionCost, float64(term.Docs)))
	}
	for _, term := range w.completions {
		if w.star || term.Word != w.folded {
			complete(term, 0, w.prefixScope)
		}
	}
	for _, term := range w.beginnings {
		complete(term, model.BeginningCost, w.prefixScope)
	}
	for _, term := range w.nearCompletions {
		if term.Distance > 0 {
			if cost := spelling.PrefixCost(w.folded, term.Word); cost <= w.costLimit {
				complete(term, cost, w.typoScope)
			}
		}
	}
	return all
}

// setWeights weighs the candidates that have no weight yet. Whole words share out
// one unit of probability, with the likeliest completion for a rival. Completions are
// too many for that, and are weighed against the best mass.
func (w *weighed) setWeights(best float64) {
	whole, sum := w.whole, 0.0
	for _, mass := range w.masses[:whole] {
		sum += mass
	}
	if len(w.masses) > whole {
		sum += slices.Max(w.masses[whole:])
	}
	for i := range w.candidates {
		switch c := &w.candidates[i]; {
		case i >= whole:
			c.Weight = model.CompletionWeight * math.Sqrt(w.masses[i]/best)
		case c.Weight == 0:
			c.Weight = math.Sqrt(w.masses[i] / sum)
		}
	}
}

// expectedDocs returns the mean of the candidates' document counts, each weighted
// by its mass. There is none if several candidates have no mass between them.
func (w *weighed) expectedDocs() (mean float64, ok bool) {
	if len(w.candidates) == 1 {
		return float64(w.candidates[0].Docs), true // exactly, without rounding
	}
	var sum, total float64
	for i, mass := range w.masses {
		total += mass
		sum += float64(mass * float64(w.candidates[i].Docs))
	}
	return sum / total, total > 0
}
