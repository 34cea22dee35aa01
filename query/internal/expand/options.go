package expand

import (
	"slices"
	"strings"

	"github.com/nearword/nearword/internal/spelling"
	"github.com/nearword/nearword/query/internal/plan"
)

// An option is a candidate in the making. It keeps a Weight that it is given;
// otherwise weigh works one out from its mass.
type option struct {
	plan.Candidate
	written []writtenForm // of a stem, from which settleForms makes Forms
	mass    float64
	found   []plan.Term // says how common it is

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
	stems := stemOptions{memory: p.memory}
	for _, term := range w.typed {
		typed := plan.Candidate{Weight: 1, Scope: w.scope}
		if term.Stem != w.stem && strings.Contains(term.Form, "'") { // "as" finds "a's", but not "a"
			w.options = append(w.options, termOption(term, typed, 0))
		} else {
			stems.add(term, 0, typed)
		}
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
			stems.settleForms(o, w.form)
			w.options = p.memory.optionSets.Append(w.options, o)
		}
	}
}

func termOption(term plan.Term, c plan.Candidate, cost float64) *option {
	c.Forms, c.Docs = []plan.Form{{Text: term.Form, Likeness: 1}}, term.Docs
	return &option{Candidate: c, mass: spelling.Mass(cost, float64(term.Docs))}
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
	stems := stemOptions{memory: p.memory}
	for _, term := range terms {
		if term.Stem == "" { // a completion
			w.share(n, termOption(term, c, cost+completionCost))
		} else {
			stems.add(term, cost, c)
		}
	}
	for _, o := range stems.list {
		stems.settleForms(o, w.form)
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
	o.After = n - 1
	w.options = append(w.options, o)
	for before, next := 1, w.next; before < n; before, next = before+1, next.next {
		twin := &option{Candidate: o.Candidate, twinOf: o}
		twin.Before, twin.After = before, n-1-before
		next.options = append(next.options, twin)
	}
}
