package interpret

import (
	"slices"
	"strings"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/english"
	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/internal/spelling"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// A guess is a candidate in the making. It keeps a Weight that it is given;
// otherwise the weigher works one out from its mass.
type guess struct {
	plan.Candidate

	// mass is the odds that the guess was meant. If it is 0 it follows from cost,
	// once found says how common the guess is.
	mass, cost float64
	found      []plan.Term

	// A guess that spans several words belongs to the first of them. Each of the
	// others has a copy, which points to it.
	original *guess
}

// guess is the last round. It makes a word's guesses from what the index has
// answered, and asks how common their stems are.
func (e *expander) guess(w *word) {
	w.dropAbsentSplits()
	if w.lastResort {
		e.dropOutdone(w)
		w.nearCompletions = nearest(w.nearCompletions)
	}
	first := len(w.guesses) // those so far are copies from earlier words, which have asked
	if w.exact {
		w.guessExactForm()
	} else {
		e.guessStems(w)
	}
	e.guessSpaces(w)
	if !w.exact && !w.negated && !w.star && w.kind != analysis.Bigram {
		e.guessSynonyms(w)
	}
	for _, g := range w.guesses[first:] {
		if g.Stem == w.stem && g.Scope == w.scope {
			g.found = w.typedStem
			if g.Kind == plan.Typed && len(w.typed) == 0 && w.isRealWord() {
				g.Weight = 1 // "cars" finds "car" in full, even where no document has the plural
				g.AsTyped = g.AsTyped || !e.wantsInflections(w)
			}
		} else if g.Stem != "" {
			e.ask(&g.found, plan.Lookup{Kind: plan.LookupStem, Text: g.Stem, Scope: g.Scope})
		}
	}
}

// isRealWord reports whether the word list or the synonyms have a word, once its guesses are made.
func (w *word) isRealWord() bool {
	return w.listed || slices.ContainsFunc(w.guesses, func(g *guess) bool { return g.Kind == plan.Synonym })
}

// dropOutdone drops those of a word's near words that a nearer one outdoes.
func (e *expander) dropOutdone(w *word) {
	costs := e.costs(w)
	var nearer [fault.MaxDistance + 1]float64 // the greatest mass at any lesser distance
	for i := range w.near {
		for d := w.near[i].Distance + 1; d <= w.edits; d++ {
			nearer[d] = max(nearer[d], e.nearMass(w, i))
		}
	}
	kept := 0
	for i, term := range w.near {
		if e.nearMass(w, i) >= nearer[term.Distance] {
			w.near[kept], costs[kept] = term, costs[i]
			kept++
		}
	}
	w.near, w.costs = w.near[:kept], costs[:kept]
}

// nearest drops all terms but those at the least distance.
func nearest(terms []plan.Term) []plan.Term {
	if len(terms) == 0 {
		return nil
	}
	least := slices.MinFunc(terms, func(a, b plan.Term) int { return a.Distance - b.Distance }).Distance
	return slices.DeleteFunc(terms, func(t plan.Term) bool { return t.Distance > least })
}

func (w *word) guessExactForm() {
	if i := slices.IndexFunc(w.typed, func(t plan.Term) bool { return t.Form == w.form }); i >= 0 {
		w.guesses = append(w.guesses, termGuess(w.typed[i], plan.Candidate{Weight: 1, Scope: w.scope, AsTyped: true}, 0))
	}
}

// termGuess returns a guess of one written form.
func termGuess(term plan.Term, c plan.Candidate, cost float64) *guess {
	c.Forms, c.Docs = []plan.Form{{Text: term.Form, Likeness: 1}}, term.Docs
	return &guess{Candidate: c, mass: spelling.Mass(cost, float64(term.Docs))}
}

// guessStems guesses the stem of the word itself, and that of each near word.
func (e *expander) guessStems(w *word) {
	stems := stemGuesses{memory: e.memory}
	for _, term := range w.typed {
		typed := plan.Candidate{Weight: 1, Scope: w.scope}
		if term.Stem != w.stem && strings.Contains(term.Form, "'") { // "as" finds "a's", but not "a"
			typed.AsTyped = true
			w.guesses = append(w.guesses, termGuess(term, typed, 0))
		} else {
			stems.add(term, 0, typed)
		}
	}
	if len(w.typedStem) > 0 && stems.find(w.stem) == nil {
		stems.list = append(stems.list, &guess{
			Candidate: plan.Candidate{Stem: w.stem, Scope: w.scope}, mass: spelling.Mass(model.StemCost, float64(docs(w.typedStem))),
		})
	}
	for _, term := range w.otherNumber {
		if term.Stem != w.stem {
			c := plan.Candidate{Weight: model.IrregularWeight, Scope: w.scope, AsTyped: true}
			w.guesses = append(w.guesses, termGuess(term, c, model.IrregularCost))
		}
	}
	for i, cost := range e.costs(w) {
		if term := w.near[i]; term.Distance > 0 && cost <= w.costLimit {
			stems.add(term, cost, plan.Candidate{Kind: plan.Near, Distance: term.Distance, Scope: w.typoScope})
		}
	}
	best := 0.0
	for _, g := range stems.list {
		best = max(best, g.mass)
	}
	for _, g := range stems.list {
		if g.Kind == plan.Typed || g.mass >= model.Unlikely*best || e.width != narrow || !w.automatic {
			g.rankForms(w.form)
			if g.Kind == plan.Typed {
				e.markTypedForms(w, g)
			}
			w.guesses = e.memory.guessLists.Append(w.guesses, g)
		}
	}
}

// costs returns what it costs to take a word for a typo of each of its near words. It
// costs more for an obscure one, which neither the word list nor many documents have.
func (e *expander) costs(w *word) []float64 {
	if w.costs == nil {
		w.costs = e.memory.masses.Take(len(w.near))
		for i, term := range w.near {
			w.costs[i] = spelling.Cost(w.folded, term.Word)
			if w.automatic && e.profile.english && term.Docs <= model.CommonDocs && term.Form == term.Word && !english.IsWord(term.Word) {
				w.costs[i] += model.ObscureCost
			}
		}
	}
	return w.costs
}

// nearMass returns the mass of one of a word's near words.
func (e *expander) nearMass(w *word, i int) float64 {
	return spelling.Mass(e.costs(w)[i], float64(w.near[i].Docs))
}

// guessSpaces guesses what differs from the query in a space or a punctuation mark.
func (e *expander) guessSpaces(w *word) {
	for _, s := range w.splits {
		c := plan.Candidate{Kind: plan.Split, Phrase: s.phrase, Scope: w.typoScope, Distance: s.edits, Docs: docs(s.found)}
		c.AsTyped = w.indexed() // so the split has no typo
		w.guesses = append(w.guesses, &guess{Candidate: c, mass: spelling.Mass(s.cost, float64(c.Docs))})
	}
	if w.whole != nil {
		e.guessJoined(w, w.whole.parts, w.unsplit, 0, plan.Candidate{Weight: 1, Scope: w.scope, AsTyped: true})
	}
	if len(w.joined) > 0 {
		c := plan.Candidate{Kind: plan.Joined, Weight: 1, Scope: e.joinedScope(w), Distance: 1}
		c.AsTyped = w.known() && w.next.known()
		if len(w.typed) > 0 && len(w.next.typed)+len(w.next.completions) > 0 {
			c.Weight = model.JoinedWeight
		}
		e.guessJoined(w, 2, w.joined, model.SpaceCost, c)
	}
}

// guessJoined guesses that n words together, from w on, are one of some terms.
func (e *expander) guessJoined(w *word, n int, terms []plan.Term, cost float64, c plan.Candidate) {
	stems := stemGuesses{memory: e.memory}
	for _, term := range terms {
		if term.Stem == "" { // a completion
			w.addSpanning(n, termGuess(term, c, cost+model.CompletionCost))
		} else {
			stems.add(term, cost, c)
		}
	}
	for _, g := range stems.list {
		g.rankForms(w.form)
		w.addSpanning(n, g)
	}
}

// addSpanning gives a guess to n words, from w on, if there are that many.
func (w *word) addSpanning(n int, g *guess) {
	last := w
	for i := 1; i < n && last != nil; i++ {
		last = last.next
	}
	if last == nil {
		return
	}
	g.After = n - 1
	w.guesses = append(w.guesses, g)
	for before, next := 1, w.next; before < n; before, next = before+1, next.next {
		copied := &guess{Candidate: g.Candidate, original: g}
		copied.Before, copied.After = before, n-1-before
		next.guesses = append(next.guesses, copied)
	}
}
