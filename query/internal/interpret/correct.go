package interpret

import (
	"context"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nearword/nearword/query/internal/plan"
)

// HasDoubts reports whether the plan has any candidate that Corrections could offer.
func (r *Reading) HasDoubts() bool { return hasDoubts(r.Plan.Clauses) }

func hasDoubts(clauses []plan.Clause) bool {
	return slices.ContainsFunc(clauses, func(clause plan.Clause) bool {
		return slices.ContainsFunc(clause.Candidates, func(c plan.Candidate) bool {
			otherForm := c.Kind == plan.Typed && len(c.Forms) > 0 && c.Text() != clause.Text
			return c.Distance > 0 || otherForm || c.Phrase != nil && hasDoubts(c.Phrase.Slots)
		})
	})
}

// Corrections returns other spellings of a text, the best first. bestHit is what each
// clause scores in the first hit, which lets the words of a longer text settle one
// another's doubts. If from is not nil, new words come only from the fields that it accepts.
func (in *Interpreter) Corrections(ctx context.Context, r *Reading, bestHit []plan.ClauseScore, from func(field string) bool) ([]string, error) {
	ways := [][]replacement{in.replacements(r, bestHit), in.replacements(r, nil)}
	if len(r.Plan.Words) == 1 {
		slices.Reverse(ways)
	}
	if from != nil {
		if err := in.dropHidden(ctx, ways, from); err != nil {
			return nil, err
		}
	}
	var texts []string
	for _, replacements := range ways {
		text := replace(r.text.Text, replacements)
		if text == r.text.Text {
			break // the text as it stands is better than what follows
		}
		texts = append(texts, text)
	}
	return slices.Compact(texts), nil
}

// A replacement respells some bytes of a text.
type replacement struct {
	start, end int
	words      string // as the index has them
	quoted     bool   // several words must be quoted, since an operator applies to them
}

// replacements respells each word as the candidate that scored in a hit, or failing
// that as its likeliest.
func (in *Interpreter) replacements(r *Reading, hit []plan.ClauseScore) (all []replacement) {
	respell := func(w *word, clause *plan.Clause, choice int) {
		if len(clause.Candidates) == 0 || !in.isCorrection(w, &clause.Candidates[choice]) {
			return
		}
		c := &clause.Candidates[choice]
		first, last := w, w
		if c.Before > 0 { // the word before it is a stop word, or the hit has it by itself
			first = w.previous
		}
		for range c.After {
			last = last.next
		}
		if len(all) == 0 || first.start >= all[len(all)-1].end {
			all = append(all, replacement{first.start, last.end, c.Text(), !w.free})
		}
	}
	for i, it := range r.items {
		switch clause := &r.Plan.Clauses[i]; {
		case !it.counted:
		case it.phrase != nil:
			for n, w := range it.phrase {
				slot := &clause.Candidates[0].Phrase.Slots[n]
				respell(w, slot, slot.Likeliest)
			}
		case hit != nil && hit[i].Candidate != plan.NoCandidate:
			respell(it.word, clause, hit[i].Candidate)
		default:
			respell(it.word, clause, clause.Likeliest)
		}
	}
	return all
}

// isCorrection reports whether a candidate is another spelling of what was typed.
func (in *Interpreter) isCorrection(w *word, c *plan.Candidate) bool {
	if c.Kind == plan.Typed { // as "begining" shares its stem with "beginning"
		return len(c.Forms) > 0 && c.Before+c.After == 0 && in.profile.Analyzer.Fold(c.Text()) != w.folded && len(w.completions) == 0
	}
	return c.Distance > 0
}

// dropHidden drops the replacements that have a word which no accepted field holds.
func (in *Interpreter) dropHidden(ctx context.Context, ways [][]replacement, accepts func(field string) bool) error {
	scope := in.layout.subscope(0, func(f *plan.Field) bool { return accepts(f.Name) })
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

// replace makes some replacements in a text, and leaves all else as it was typed.
func replace(text string, replacements []replacement) string {
	var out strings.Builder
	done := 0
	for _, r := range replacements {
		out.WriteString(text[done:r.start])
		out.WriteString(r.spell(text[r.start:r.end]))
		done = r.end
	}
	out.WriteString(text[done:])
	return out.String()
}

// spell writes the new words as they would be typed in the place of the old.
func (r replacement) spell(typed string) string {
	text := r.words
	if !strings.Contains(typed, "_") {
		text = strings.TrimSpace(strings.ReplaceAll(text, "_", " ")) // new_york, from some address
	}
	first, size := utf8.DecodeRuneInString(text)
	switch initial, _ := utf8.DecodeRuneInString(typed); {
	case !unicode.IsUpper(initial):
	case typed == strings.ToUpper(typed):
		text = strings.ToUpper(text)
	default:
		text = string(unicode.ToTitle(first)) + text[size:]
	}
	if r.quoted && strings.Contains(text, " ") {
		return `"` + text + `"`
	}
	return text
}
