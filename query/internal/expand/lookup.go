package expand

import (
	"slices"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/query/internal/plan"
)

// This file has the steps by which a word is looked up. Each step queues lookups
// for all words, and the next reads their answers, so the round trips to a shard
// do not grow with the query.

// findings are the index's answers about a word.
type findings struct {
	typed        []plan.Term // the forms of the word itself
	typedStem    []plan.Term
	near         []plan.Term
	nearest      bool // near goes past the usual reach, so only its nearest count
	completions  []plan.Term
	loose        []plan.Term // completions of the word with typos
	joined       []plan.Term // with the next word
	joinedScope  int
	joinedBefore bool        // with the previous one
	unsplit      []plan.Term // the compound that starts here, written without its punctuation
	cuts         []cut
	pieces       pieces
	splits       []*split

	options []*option
}

func docs(terms []plan.Term) (sum int) {
	for _, term := range terms {
		sum += term.Docs
	}
	return sum
}

// known reports whether the index has the word, its stem or a completion of it.
func (w *word) known() bool { return len(w.typed)+len(w.typedStem)+len(w.completions) > 0 }

// unexplained reports whether the index has neither the word nor any near it.
func (w *word) unexplained() bool { return !w.known() && len(w.near)+len(w.loose) == 0 }

// doubtful reports whether the model thinks that the word may be a slip.
func (w *word) doubtful() bool {
	switch {
	case !w.automatic:
		return false
	case w.star:
		return len(w.completions) == 0
	case w.stop && !w.prefix:
		return false
	}
	return w.width != narrow || w.rare()
}

func (w *word) rare() bool { return max(docs(w.typed), docs(w.completions)) <= commonDocs }

func (p *Planner) askTyped(w *word) {
	w.findings = findings{}
	if w.prefix {
		p.ask(&w.completions, plan.Lookup{Kind: plan.LookupPrefix, Text: w.folded, Scope: w.scope})
	}
	if w.star {
		return
	}
	p.ask(&w.typed, plan.Lookup{Text: w.folded, Scope: w.scope})
	if w.exact {
		return
	}
	if w.whole != nil {
		p.ask(&w.unsplit, plan.Lookup{Text: w.whole.folded, Scope: w.scope})
	}
	if next := w.next; next != nil && w.automatic && next.automatic && !next.star {
		w.joinedScope = p.typoScope(w)
		lookup := plan.Lookup{Text: w.folded + next.folded, Scope: w.joinedScope}
		if next.prefix {
			lookup.Kind = plan.LookupPrefix
		}
		p.ask(&w.joined, lookup)
	}
}

// askTypedStem asks about the word's own stem. The index knows that of any form
// that it has, and tells it faster than the stemmer can.
func (p *Planner) askTypedStem(w *word) {
	if i := slices.IndexFunc(w.typed, func(t plan.Term) bool { return t.Form == w.form }); i >= 0 {
		w.stem = w.typed[i].Stem
	} else if w.stem == "" {
		w.stem = p.Analyzer.Stem(w.form)
	}
	if !w.star && !w.exact {
		p.ask(&w.typedStem, plan.Lookup{Kind: plan.LookupStem, Text: w.stem, Scope: w.scope})
	}
}

func (p *Planner) askNear(w *word) {
	p.askTypedStem(w)
	edits := w.distance
	if w.doubtful() {
		r := usualReach()
		if w.width != narrow {
			r = wideReach()
		}
		edits = p.edits(w.folded, r)
		p.askCuts(w)
	}
	p.askWithin(w, edits)

	// Two words that are both common, or a stop word and a known one, are far
	// likelier to be two words than the one that they happen to spell.
	if next := w.next; len(w.joined) > 0 && (w.stop || next.stop || next.prefix) && !w.doubtful() && !next.doubtful() {
		w.joined = nil
	}
}

func (p *Planner) askWithin(w *word, edits int) {
	if edits == 0 {
		return
	}
	lookup := plan.Lookup{Text: w.folded, Distance: edits, Scope: p.typoScope(w)}
	if !w.star {
		p.ask(&w.near, lookup)
	}
	if w.prefix {
		lookup.Kind = plan.LookupPrefix
		p.ask(&w.loose, lookup)
	}
}

// askNearest looks further for a word that nothing explains so far.
func (p *Planner) askNearest(w *word) {
	w.dropAbsentSplits()
	if w.next != nil {
		w.next.joinedBefore = len(w.joined) > 0
	}
	if !w.doubtful() || !w.unexplained() {
		return
	}
	if spaced := len(w.splits)+len(w.joined) > 0 || w.joinedBefore; spaced && w.width == narrow {
		return
	}
	p.askPieces(w)
	if edits := p.edits(w.folded, nearestReach()); edits > p.edits(w.folded, usualReach()) {
		w.nearest = true
		p.askWithin(w, edits)
	}
}

// askStems settles on the word's options, and asks how common their stems are.
func (p *Planner) askStems(w *word) {
	w.dropAbsentSplits()
	if w.nearest {
		w.near, w.loose = nearestOf(w.near), nearestOf(w.loose)
	}
	first := len(w.options) // those so far stand for earlier words too, which have asked
	p.addStems(w)
	p.addSpacing(w)
	if !w.exact && !w.negated && !w.star && w.kind != analysis.Bigram {
		p.addSynonyms(w)
	}
	for _, o := range w.options[first:] {
		if o.Stem == w.stem && o.Scope == w.scope {
			o.found = w.typedStem
		} else if o.Stem != "" {
			p.ask(&o.found, plan.Lookup{Kind: plan.LookupStem, Text: o.Stem, Scope: o.Scope})
		}
	}
}

func nearestOf(terms []plan.Term) []plan.Term {
	if len(terms) == 0 {
		return nil
	}
	least := slices.MinFunc(terms, func(a, b plan.Term) int { return a.Distance - b.Distance }).Distance
	return slices.DeleteFunc(terms, func(t plan.Term) bool { return t.Distance > least })
}
