package interpret

import (
	"math"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/nearword/nearword/internal/spelling"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// This file finds the words that a typed word may have run together. They count
// only if some document has them in a row.

// A cut is a place where a word may lack a space, and what stands on either side.
type cut struct {
	at          int // bytes into the folded word
	left, right []plan.Term
	// What is one edit from a side that is no word, if the other side is one.
	nearLeft, nearRight []plan.Term
}

// A split is some words in a row that the typed one may stand for.
type split struct {
	phrase *plan.Phrase
	cost   float64
	edits  int
	found  []plan.Term
}

// pieces has the terms that each stretch of a word spells: pieces[i][j] those from
// bound i up to bound i+j+1, where the bounds are the word's ends and its cuts.
type pieces [][][]plan.Term

// askCuts looks up the longer side of each place where a space could go. It is
// seldom a word, and then the shorter side, which often is one, does not matter.
func (e *expander) askCuts(w *word) {
	letters := utf8.RuneCountInString(w.folded)
	if w.star || letters < 3 || letters > model.LongestSplit {
		return
	}
	w.cuts = e.memory.cuts.Room(letters)
	for at, next := range w.folded {
		last, _ := utf8.DecodeLastRuneInString(w.folded[:at])
		if at == 0 || !unicode.IsLetter(last) && !unicode.IsLetter(next) {
			continue // a number is never two
		}
		w.cuts = append(w.cuts, cut{at: at})
		e.askSide(w, &w.cuts[len(w.cuts)-1], 2*at >= len(w.folded))
	}
}

// askShorterSides looks up the other side of a cut that has a word on one, or of
// all cuts if askPieces may want them.
func (e *expander) askShorterSides(w *word) {
	for i := range w.cuts {
		if c := &w.cuts[i]; len(c.left)+len(c.right) > 0 || w.unexplained() {
			e.askSide(w, c, 2*c.at < len(w.folded))
		}
	}
}

func (e *expander) askSide(w *word, c *cut, left bool) {
	if left {
		e.ask(&c.left, plan.Lookup{Text: w.folded[:c.at], Scope: w.typoScope})
		return
	}
	right := plan.Lookup{Text: w.folded[c.at:], Scope: w.typoScope}
	if w.prefix && len(w.completions) == 0 && c.at >= model.ShortPart && len(right.Text) >= model.ShortPart {
		right.Kind = plan.LookupPrefix
	}
	e.ask(&c.right, right)
}

// askSplits asks about each cut that has a word on both sides.
func (e *expander) askSplits(w *word) {
	guessed := e.width == narrow && (w.known() || slices.ContainsFunc(w.near, func(t plan.Term) bool { return t.Distance == 1 }))
	for _, c := range w.cuts {
		short := min(c.at, len(w.folded)-c.at) < model.ShortPart
		if rarer := min(docs(c.left), docs(c.right)); rarer > 0 && !(guessed && short && rarer > model.CommonPart) {
			e.askSplit(w, 0, c.left, c.right)
		}
	}
}

// askSplit asks about some parts in a row. typo is the cost of a typo in one of them, or 0.
func (e *expander) askSplit(w *word, typo float64, parts ...[]plan.Term) {
	s := &split{phrase: &plan.Phrase{}, cost: typo + model.SpaceCost, edits: len(parts) - 1}
	if typo > 0 {
		s.edits++
	}
	for _, terms := range parts {
		slot := plan.Clause{Text: commonestForm(terms)}
		for _, term := range terms {
			forms := e.memory.forms.Append(nil, plan.Form{Text: term.Form, Likeness: 1})
			slot.Candidates = e.memory.candidates.Append(slot.Candidates, plan.Candidate{Forms: forms, Weight: 1, Scope: w.typoScope})
		}
		s.phrase.Slots = e.memory.clauses.Append(s.phrase.Slots, slot)
	}
	w.splits = append(w.splits, s)
	e.ask(&s.found, plan.Lookup{Kind: plan.LookupPhrase, Phrase: s.phrase, Scope: w.typoScope})
}

func commonestForm(terms []plan.Term) string {
	return slices.MaxFunc(terms, func(a, b plan.Term) int { return a.Docs - b.Docs }).Form
}

// askPieces prepares for a word that no simple guess explains: it may be two
// words with a typo in one, or more than two.
func (e *expander) askPieces(w *word) {
	if len(w.cuts) == 0 {
		return
	}
	askNear := func(answer *[]plan.Term, side string, own, other []plan.Term) {
		enough := len(w.folded)-len(side) >= model.ShortPart && e.profile.edits(side, model.UsualTolerance()) > 0
		if len(other) > 0 && docs(own) <= model.CommonDocs && enough {
			e.ask(answer, plan.Lookup{Text: side, Distance: 1, Scope: w.typoScope})
		}
	}
	bounds := []int{0}
	for i := range w.cuts {
		c := &w.cuts[i]
		askNear(&c.nearLeft, w.folded[:c.at], c.left, c.right)
		askNear(&c.nearRight, w.folded[c.at:], c.right, c.left)
		bounds = append(bounds, c.at)
	}
	bounds = append(bounds, len(w.folded))
	w.pieces = make(pieces, len(bounds)-1)
	for i := range w.pieces {
		w.pieces[i] = make([][]plan.Term, len(w.pieces)-i)
		for j := range w.pieces[i] {
			e.ask(&w.pieces[i][j], plan.Lookup{Text: w.folded[bounds[i]:bounds[i+j+1]], Scope: w.typoScope})
		}
	}
}

// askLooseSplits asks about what askPieces has found.
func (e *expander) askLooseSplits(w *word) {
	for _, c := range w.cuts {
		for i, term := range c.nearLeft {
			if term.Distance > 0 {
				e.askSplit(w, spelling.Cost(w.folded[:c.at], term.Word), c.nearLeft[i:i+1], c.right)
			}
		}
		for i, term := range c.nearRight {
			if term.Distance > 0 {
				e.askSplit(w, spelling.Cost(w.folded[c.at:], term.Word), c.left, c.nearRight[i:i+1])
			}
		}
	}
	if parts := w.pieces.likeliest(e.profile.Statistics.Docs); len(parts) > 2 {
		e.askSplit(w, 0, parts...)
	}
}

// likeliest returns the words that spell the whole most probably, if any do. It is
// Viterbi's algorithm: the best way to reach a bound is the best way to reach some
// earlier bound, and one more word.
func (ps pieces) likeliest(total int) (parts [][]plan.Term) {
	odds, from := make([]float64, len(ps)+1), make([]int, len(ps)+1)
	for end := 1; end <= len(ps); end++ {
		odds[end] = math.Inf(-1)
		for start := range end {
			share := float64(docs(ps[start][end-start-1])) / float64(total)
			if other := odds[start] + math.Log(share) - model.PartCost; other > odds[end] {
				odds[end], from[end] = other, start
			}
		}
	}
	for end := len(ps); end > 0 && !math.IsInf(odds[len(ps)], -1); end = from[end] {
		parts = append(parts, ps[from[end]][end-from[end]-1])
	}
	slices.Reverse(parts)
	return parts
}

func (w *word) dropAbsentSplits() {
	w.splits = slices.DeleteFunc(w.splits, func(s *split) bool { return len(s.found) == 0 })
}
