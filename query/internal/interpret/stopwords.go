package interpret

import (
	"slices"
	"strings"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// A stop word by itself says nothing, and would match nearly every document. But it
// can be what tells "vitamin a" from "vitamin c". This file makes it count where it
// does say something: in capitals, inside a name, and beside a word of a short query.

// isAcronym reports whether a stop word is typed in capitals in a text that is not,
// as in "IT manager".
func (o *outliner) isAcronym(w *word) bool {
	text := o.text.Text
	typed := text[w.start:w.end]
	operator := typed == "AND" || typed == "OR" || typed == "NOT"
	return len(typed) > 1 && !operator && typed != w.form && typed == strings.ToUpper(typed) && text != strings.ToUpper(text)
}

// nameAt returns the words from the first on that make a name with a stop word in
// it, such as "t-mobile" or "AT&T". It returns nil if there is none.
func (o *outliner) nameAt(words []*word) []*word {
	end := 1
	for end < len(words) && words[end-1].end+1 == words[end].start && strings.Contains("-&+", o.text.Text[words[end-1].end:words[end].start]) {
		end++
	}
	name := words[:end:end]
	special := func(w *word) bool {
		return w.whole != nil || w.kind != analysis.Word || w.prefix && len(w.folded) < model.ShortPart
	}
	if end == 1 || slices.ContainsFunc(name, special) || !slices.ContainsFunc(name, func(w *word) bool { return w.stop }) {
		return nil
	}
	return name
}

// addName adds a name as a phrase, which a hit is asked to hold. Its words have been added.
func (o *outliner) addName(name []*word) *plan.Node {
	it := item{phrase: name, boost: 1, counted: true, derived: true}
	if slices.ContainsFunc(name, func(w *word) bool { return !w.stop }) {
		it.boost = model.CompoundBoost // that word scores by itself too
	}
	for _, w := range name {
		w.inName = true
	}
	return &o.add(it).node
}

// addStopPairs lets a hit score for having a stop word of a short query beside the
// same word as the query has it. "The" is left out, since it tells nothing apart.
func (o *outliner) addStopPairs() {
	if o.plain || o.hasOr || o.countedItems() > model.AsTypedWords {
		return
	}
	for _, w := range o.words {
		next := w.next
		if next == nil || w.dropped == next.dropped || w.inName && next.inName || w.whole != nil || w.negated || next.negated {
			continue
		}
		if w.form == "the" || next.form == "the" {
			continue
		}
		if next.kind == analysis.Word && w.kind == analysis.Word && (!next.prefix || len(next.folded) >= model.ShortPart) {
			o.add(item{phrase: []*word{w, next}, boost: model.StopPairBoost, derived: true})
		}
	}
}
