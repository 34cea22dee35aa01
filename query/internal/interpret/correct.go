package interpret

import (
	"context"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nearword/nearword/internal/spelling"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// HasDoubts reports whether the plan has any candidate that Corrections could offer.
func (r *Reading) HasDoubts() bool {
	for i, it := range r.items {
		clauses := r.Plan.Clauses[i : i+1]
		if it.phrase != nil {
			clauses = clauses[0].Candidates[0].Phrase.Slots
		}
		for n := range clauses {
			if w := it.wordAt(n); slices.ContainsFunc(clauses[n].Candidates, w.isCorrection) || w.twoWords(&clauses[n]) != "" {
				return true
			}
		}
	}
	return false
}

// isCorrection reports whether a candidate is another spelling of the word.
func (w *word) isCorrection(c plan.Candidate) bool {
	if c.Kind == plan.Typed { // as "begining" shares its stem with "beginning"
		return len(c.Forms) > 0 && c.Before+c.After == 0 && !w.listed && len(w.completions) == 0 &&
			!slices.ContainsFunc(w.typed, func(t plan.Term) bool { return t.Form == c.Text() })
	}
	return c.Distance > 0
}

// twoWords returns the commonest two words that an unknown word runs together, if
// it has no candidate. No document has them in a row, so they find nothing until the
// user accepts them. Otherwise it returns "".
func (w *word) twoWords(clause *plan.Clause) (words string) {
	if len(clause.Candidates) > 0 || w.listed {
		return ""
	}
	best := 0
	for _, c := range w.cuts {
		if both := docs(c.left) * docs(c.right); both > best && min(c.at, len(w.folded)-c.at) > model.ShortPart {
			best, words = both, commonestForm(c.left)+" "+commonestForm(c.right)
		}
	}
	return words
}

// A Witness is the best hit of a reading. It lets the words of a text settle one
// another's doubts, and shows how documents write them.
type Witness struct {
	// Clauses is what each clause scores in the hit; nil if there is no hit.
	Clauses []plan.ClauseScore
	// Written, if set, returns a form with the letter case that the hit gives it.
	Written func(form string) (string, error)
	// Visible, if set, accepts the fields that a new word may come from.
	Visible func(field string) bool
}

// A Correction is another spelling of a text.
type Correction struct {
	Text string
	// Found says that the witness itself matches it, with no typo forgiven.
	Found bool
}

// Corrections returns the spellings of a text that are likelier than the text itself,
// the best first.
func (in *Interpreter) Corrections(ctx context.Context, r *Reading, witness Witness) (corrections []Correction, _ error) {
	ways := [][]replacement{in.replacements(r, nil), in.replacements(r, witness.Clauses)}
	if r.byTitle || r.Plan.WantsAll && len(r.Plan.Words) > 1 {
		slices.Reverse(ways) // one word has no context, and one hit says little of many words
	}
	if witness.Visible != nil {
		if err := in.dropHidden(ctx, ways, witness.Visible); err != nil {
			return nil, err
		}
	}
	for _, replacements := range ways {
		if len(replacements) == 0 {
			break // the text as it stands is better than what follows
		}
		text, err := in.replace(r.text.Text, replacements, witness.Written)
		if err != nil {
			return nil, err
		}
		if len(corrections) == 0 || corrections[0].Text != text {
			corrections = append(corrections, Correction{text, in.isWitnessed(r, replacements, witness.Clauses)})
		}
	}
	return corrections, nil
}

// isWitnessed reports whether a hit plainly matches a text after some replacements: any
// word will do, and the hit has one of the new ones.
func (in *Interpreter) isWitnessed(r *Reading, replacements []replacement, hit []plan.ClauseScore) bool {
	if hit == nil || r.hasOperators || r.text.All && len(r.words) > 1 {
		return false
	}
	return slices.ContainsFunc(r.Plan.Words, func(n int) bool {
		w := r.items[n].word
		if w == nil || hit[n].Candidate == plan.NoCandidate {
			return false
		}
		held := newReplacement(w, &r.Plan.Clauses[n].Candidates[hit[n].Candidate])
		plainWord := !strings.ContainsFunc(held.words+runAround(r.text.Text, w), isNoLetter) && !in.profile.isStop(held.words)
		return plainWord && held.start == w.start && held.end == w.end && slices.Contains(replacements, held)
	})
}

func isNoLetter(r rune) bool { return !unicode.IsLetter(r) }

// replacements respells each word as the candidate that scored in a hit, or failing
// that as its likeliest. It leaves a word alone unless that is likelier than the word.
func (in *Interpreter) replacements(r *Reading, hit []plan.ClauseScore) (all []replacement) {
	// A hit vouches for its spellings if it is the title that was sought, or holds
	// all of several words.
	vouches := hit != nil && (r.byTitle || len(r.Plan.Words) > 1) &&
		!slices.ContainsFunc(r.Plan.Words, func(n int) bool { return hit[n].Candidate == plan.NoCandidate })
	respell := func(w *word, clause *plan.Clause, choice int, vouched bool) {
		next := replacement{w.start, w.end, w.twoWords(clause), !w.free}
		if len(clause.Candidates) > 0 && in.isLikelier(r, w, clause, &clause.Candidates[choice], vouched) {
			next = newReplacement(w, &clause.Candidates[choice])
		}
		if next.words != "" && (len(all) == 0 || next.start >= all[len(all)-1].end) {
			all = append(all, next)
		}
	}
	for i, it := range r.items {
		switch clause := &r.Plan.Clauses[i]; {
		case !it.counted || it.derived:
		case it.phrase != nil:
			for n, w := range it.phrase {
				slot := &clause.Candidates[0].Phrase.Slots[n]
				respell(w, slot, slot.Likeliest, hit != nil && hit[i].Candidate != plan.NoCandidate && !w.indexed())
			}
		case hit == nil || hit[i].Candidate == plan.NoCandidate:
			respell(it.word, clause, clause.Likeliest, false)
		case it.word.indexed() && it.word.isStray(clause) && clause.Candidates[hit[i].Candidate].Kind == plan.Typed:
			respell(it.word, clause, clause.Likeliest, false) // the hit has the same typo
		default:
			respell(it.word, clause, hit[i].Candidate, vouches)
		}
	}
	return all
}

// isLikelier reports whether a candidate is likelier than the word as it was typed.
// vouched says that a hit has it together with the rest of the query.
func (in *Interpreter) isLikelier(r *Reading, w *word, clause *plan.Clause, c *plan.Candidate, vouched bool) bool {
	switch {
	case !w.isCorrection(*c) || isAddress(r.text.Text, w):
		return false
	case c.Kind == plan.Joined:
		first, last := w.spanOf(c)
		return vouched || !first.indexed() || !last.indexed()
	case c.Kind == plan.Split:
		return vouched || !w.indexed() || !w.listed && docs(w.typed) <= model.StrayDocs && len(w.completions) == 0
	case w.vouched == c.Text():
		return true
	case w.trusted():
		return vouched && r.byTitle
	case w.indexed():
		return vouched || w.isStray(clause) || c.Kind == plan.Typed && docs(w.typed) <= model.StrayDocs
	}
	return vouched || in.isPlausible(r, w, c)
}

// isPlausible reports whether an unknown word is more likely a typo of a candidate
// than a word in its own right, such as a name that the index lacks.
func (in *Interpreter) isPlausible(r *Reading, w *word, c *plan.Candidate) bool {
	cost, meant := spelling.Cost, in.profile.Analyzer.Fold(c.Text())
	if c.Kind == plan.Completion {
		cost = spelling.PrefixCost
	}
	limit := model.PlausibleAlone
	if r.Plan.WantsAll && len(r.Plan.Words) > 1 { // and no hit has it with the other words
		limit = model.PlausibleAmongOthers
	}
	return cost(w.folded, meant) <= min(limit, model.PlausibleCost*float64(utf8.RuneCountInString(w.folded)))
}

// isAddress reports whether a word is part of a URL or an e-mail address.
func isAddress(text string, w *word) bool {
	run := runAround(text, w)
	return strings.Contains(run, "://") || strings.Contains(run, "@")
}

// runAround returns the run without spaces that a word of a text is in.
func runAround(text string, w *word) string {
	const spaces = " \t\r\n"
	run := text[strings.LastIndexAny(text[:w.start], spaces)+1:]
	if end := strings.IndexAny(run, spaces); end >= 0 {
		return run[:end]
	}
	return run
}

// dropHidden drops the replacements that have a word which no visible field holds.
func (in *Interpreter) dropHidden(ctx context.Context, ways [][]replacement, visible func(field string) bool) error {
	scope := in.layout.subscope(0, func(f *plan.Field) bool { return visible(f.Name) })
	if scope == 0 {
		return nil
	}
	lookups, found := in.newLookups(), map[string]*[]plan.Term{}
	for _, r := range slices.Concat(ways...) {
		for form := range strings.FieldsSeq(r.words) {
			found[form] = new([]plan.Term)
			lookups.ask(found[form], plan.Lookup{Text: in.profile.Analyzer.Fold(form), Scope: scope})
		}
	}
	if err := lookups.run(ctx); err != nil {
		return err
	}
	hidden := func(form string) bool {
		return !slices.ContainsFunc(*found[form], func(t plan.Term) bool { return t.Form == form })
	}
	for i := range ways {
		ways[i] = slices.DeleteFunc(ways[i], func(r replacement) bool { return slices.ContainsFunc(strings.Fields(r.words), hidden) })
	}
	return nil
}
