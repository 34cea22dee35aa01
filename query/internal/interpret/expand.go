package interpret

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nearword/nearword/internal/english"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// An expander finds what each word of a text may mean.
//
// What is worth asking about a word depends on earlier answers: a common word needs
// no near words, and a split needs words on both sides. So it works in rounds. Each
// round queues look-ups for all words, and the next reads their answers. The round
// trips to a shard thus do not grow with the query, and a round that has nothing to
// ask costs none. A query of common words takes two.
type expander struct {
	profile *Profile
	layout  *layout
	memory  *memory
	lookups
	words []*word
	short bool // the text has few words, so that their forms matter
	lone  bool // it is a single word

	width       width
	typedBudget plan.Budget // what lookUpTyped has spent
}

// A width says how far the query's words are doubted.
type width uint8

const (
	narrow     width = iota // only rare words are
	wideTitles              // even common words, but only for what titles hold
	wide                    // even common words, and unlikely candidates are kept
)

// asTyped is what the index has of a word as it was typed. It holds at every width.
type asTyped struct {
	typed       []plan.Term // the forms of the word itself
	typedStem   []plan.Term
	stemForms   []plan.Term
	otherNumber []plan.Term // its irregular plural, or the singular of that
	completions []plan.Term
	beginnings  []plan.Term // the completions of a word that is unknown and not the last
	prefixScope int         // of either
	withNext    []plan.Term // the word that it spells with the next one
	unsplit     []plan.Term // the compound that starts here, written without its punctuation
}

// An expansion is what else a word may mean, at one width.
type expansion struct {
	typoScope int     // the fields in which its typos are forgiven
	costLimit float64 // the most that they may cost

	nearWords
	lastResort bool        // they go past the usual tolerance
	joined     []plan.Term // withNext, if that is worth a guess

	cuts   []cut
	pieces pieces
	splits []*split

	guesses []*guess

	// support, unless it is nil, has the only respellings that are kept. It says by what
	// factor the word's neighbours favour each. vouched is one that beats the word itself.
	support map[string]float64
	vouched string
}

// nearWords are the words within some edits of a word, in one scope.
type nearWords struct {
	edits, nearScope int
	near             []plan.Term
	costs            []float64   // of near, once they are needed
	nearCompletions  []plan.Term // of the word with typos
}

// unexplained reports whether the index has neither the word nor any like it.
func (w *word) unexplained() bool {
	return !w.known() && len(w.near)+len(w.nearCompletions)+len(w.beginnings)+len(w.otherNumber) == 0
}

// lookUpTyped is the first round, which all widths share.
func (e *expander) lookUpTyped(ctx context.Context) error {
	for _, w := range e.words {
		e.askTyped(w)
	}
	err := e.run(ctx)
	e.typedBudget = e.budget
	return err
}

// expand takes the words through the other rounds, and leaves each with its guesses.
func (e *expander) expand(ctx context.Context, width width) error {
	e.width, e.budget = width, e.typedBudget
	for _, w := range e.words {
		titlesOnly := w.trusted() && (width == wideTitles || width == wide && e.lone)
		if !w.lastResort {
			w.earlier = w.nearWords
		}
		w.expansion = expansion{typoScope: e.layout.typoScope(w.scope, titlesOnly), costLimit: math.Inf(1)}
		if w.listed && w.automatic && e.lone { // only the typo itself can speak for another spelling
			w.costLimit = model.LoneWordCost * float64(utf8.RuneCountInString(w.folded))
		}
	}
	rounds := [...]func(*expander, *word){
		(*expander).askNear,
		(*expander).askShorterSides,
		(*expander).askSplits,
		(*expander).askLastResort,
		(*expander).askLooseSplits,
		(*expander).guess,
	}
	for _, round := range rounds {
		for _, w := range e.words {
			round(e, w)
		}
		if err := e.run(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (e *expander) askTyped(w *word) {
	if w.prefix {
		w.prefixScope = e.prefixScope(w)
		e.ask(&w.completions, plan.Lookup{Kind: plan.LookupPrefix, Text: w.folded, Scope: w.prefixScope})
	}
	if w.star {
		return
	}
	e.ask(&w.typed, plan.Lookup{Text: w.folded, Scope: w.scope})
	if w.exact {
		return
	}
	if w.listed && e.short {
		if other := english.OtherNumber(w.folded); other != "" {
			e.ask(&w.otherNumber, plan.Lookup{Text: other, Scope: w.scope})
		}
	}
	if w.whole != nil {
		e.ask(&w.unsplit, plan.Lookup{Text: w.whole.folded, Scope: w.scope})
	}
	if next := w.next; next != nil && w.automatic && next.automatic && !next.star {
		lookup := plan.Lookup{Text: w.folded + next.folded, Scope: e.joinedScope(w)}
		if next.prefix {
			lookup.Kind = plan.LookupPrefix
		}
		e.ask(&w.withNext, lookup)
	}
}

// prefixScope returns the fields in which a word is completed. A digit or two would
// start every price and size in a catalogue, so those are completed in titles only.
func (e *expander) prefixScope(w *word) int {
	if w.star || len(w.folded) >= model.ShortPart || strings.ContainsFunc(w.folded, func(c rune) bool { return !unicode.IsDigit(c) }) {
		return w.scope
	}
	return e.layout.subscope(w.scope, func(f *plan.Field) bool { return f.TitleShare > 0 })
}

// joinedScope returns the fields in which a word may be joined to the next.
func (e *expander) joinedScope(w *word) int { return e.layout.typoScope(w.scope, false) }

// askNear asks for the words near a doubtful one, and about the places to cut it.
func (e *expander) askNear(w *word) {
	edits := w.distance
	if e.doubts(w) {
		tolerance := model.UsualTolerance()
		if e.width != narrow {
			tolerance = model.WideTolerance()
		}
		edits = e.profile.edits(w.folded, tolerance)
	}
	if e.mayRespace(w) {
		e.askCuts(w)
	}
	e.askWithin(w, edits)
	if e.width == narrow {
		e.askTypedStem(w) // after the near words, one of which may show where the stem is
		e.askBeginnings(w)
	}

	// Two words that are both common, or a stop word and a known one, are far
	// likelier to be two words than the one that they happen to spell.
	if next := w.next; len(w.withNext) > 0 && (!w.stop && !next.stop && !next.prefix || e.mayRespace(w) || e.mayRespace(next)) {
		w.joined = w.withNext
	}
}

// askTypedStem asks about the word's own stem. The index knows that of any form
// that it has, and tells it faster than the stemmer can.
func (e *expander) askTypedStem(w *word) {
	if i := slices.IndexFunc(w.typed, func(t plan.Term) bool { return t.Form == w.form }); i >= 0 {
		w.stem = w.typed[i].Stem
	} else {
		w.stem = e.profile.Analyzer.Stem(w.form)
	}
	if w.star || w.exact {
		return
	}
	e.ask(&w.typedStem, plan.Lookup{Kind: plan.LookupStem, Text: w.stem, Scope: w.scope})
	if e.wantsInflections(w) {
		e.ask(&w.stemForms, plan.Lookup{Kind: plan.LookupForms, Text: w.stem, Scope: w.scope})
	}
}

// askBeginnings asks what an unknown word starts, if another word follows it. People
// cut words short, as in "stainl kettle".
func (e *expander) askBeginnings(w *word) {
	if e.short && w.next != nil && len(w.typed) == 0 && e.mayRespace(w) && !w.prefix && e.profile.edits(w.folded, model.WideTolerance()) > 0 {
		w.prefixScope = w.typoScope
		e.ask(&w.beginnings, plan.Lookup{Kind: plan.LookupPrefix, Text: w.folded, Scope: w.prefixScope})
	}
}

func (e *expander) askWithin(w *word, edits int) {
	if edits == 0 {
		return
	}
	if w.earlier.edits == edits && w.earlier.nearScope == w.typoScope {
		w.nearWords = w.earlier
		return
	}
	w.nearWords = nearWords{edits: edits, nearScope: w.typoScope}
	lookup := plan.Lookup{Text: w.folded, Distance: edits, Scope: w.typoScope}
	if !w.star {
		e.ask(&w.near, lookup)
	}
	if w.prefix {
		lookup.Kind = plan.LookupPrefix
		e.ask(&w.nearCompletions, lookup)
	}
}

// askLastResort looks further for an unknown word that nothing explains well so far.
func (e *expander) askLastResort(w *word) {
	w.dropAbsentSplits()
	if !e.doubts(w) || w.listed || w.indexed() {
		return
	}
	edits := e.profile.edits(w.folded, model.LastTolerance())
	if w.unexplained() {
		spaced := len(w.splits)+len(w.joined) > 0 || w.previous != nil && len(w.previous.joined) > 0
		if spaced && e.width == narrow {
			return
		}
		e.askPieces(w)
	} else if edits > model.CheapEdits || w.prefix || !e.short {
		return
	}
	if edits > e.profile.edits(w.folded, model.UsualTolerance()) && !e.hasLikelyNear(w) {
		w.lastResort = true
		e.askWithin(w, edits)
	}
}

// hasLikelyNear reports whether a word that was found near w is so likely that none
// further away could matter.
func (e *expander) hasLikelyNear(w *word) bool {
	for i := range w.near {
		if e.nearMass(w, i) >= model.LikelyMass {
			return true
		}
	}
	return false
}

// edits returns how many edits are forgiven in a word, unless the settings choose
// another tolerance. Numbers, codes and symbols get none: one character of them
// makes another thing, not a typo.
func (r *Rules) edits(folded string, tolerance model.Tolerance) int {
	typos := &r.Settings.Typos
	if strings.ContainsFunc(folded, func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsMark(c) && !(typos.InNumbers && unicode.IsDigit(c))
	}) {
		return 0
	}
	if typos.OneFrom != 0 || typos.TwoFrom != 0 {
		usual := model.UsualTolerance()
		two := cmp.Or(typos.TwoFrom, max(usual[1], typos.OneFrom))
		tolerance = model.Tolerance{cmp.Or(typos.OneFrom, min(usual[0], two)), two, model.Never}
	}
	return tolerance.Edits(utf8.RuneCountInString(folded))
}
