package expand

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nearword/nearword/query/internal/plan"
)

// Doubts reports whether a plan has any candidate that Suggestions could offer.
func Doubts(clauses []plan.Clause) bool {
	return slices.ContainsFunc(clauses, func(cl plan.Clause) bool {
		return slices.ContainsFunc(cl.Candidates, func(c plan.Candidate) bool {
			return c.Distance > 0 || c.Phrase != nil && Doubts(c.Phrase.Slots) || c.Kind == plan.Typed && len(c.Forms) > 0 && c.Text() != cl.Text
		})
	})
}

// Suggestions returns corrected spellings of the query, the best first. best is
// the trace of the first hit under the plan, which lets the words of a longer
// query settle one another's doubts.
func (p *Planner) Suggestions(made *plan.Plan, best plan.Trace) []string {
	traced, likeliest := p.correct(made, &best), p.correct(made, nil)
	texts := []string{traced, likeliest}
	if len(made.Words) == 1 {
		texts = []string{likeliest, traced}
	}
	if i := slices.Index(texts, p.options.Text); i >= 0 {
		texts = texts[:i] // the query as it stands is better than what follows
	}
	return slices.Compact(texts)
}

// correct rewrites each word as the candidate that scored in a trace, or failing
// that as its likeliest. All else in the query stays as it was typed.
func (p *Planner) correct(made *plan.Plan, trace *plan.Trace) string {
	var out strings.Builder
	done := 0
	rewrite := func(w *word, cl *plan.Clause, choice int) {
		if len(cl.Candidates) == 0 || w.start < done {
			return
		}
		c := &cl.Candidates[choice]
		first, last := w, w
		if !p.corrects(w, c) {
			return
		}
		if c.Before > 0 { // the word before it is a stop word, or the hit has it by itself
			if first = p.before(w); first == nil || first.start < done {
				return
			}
		}
		for range c.After {
			last = last.next
		}
		out.WriteString(p.options.Text[done:first.start] + spell(c.Text(), w, p.options.Text[first.start:last.end]))
		done = last.end
	}
	for i, it := range p.items {
		cl := &made.Clauses[i]
		if !it.counted {
			continue
		}
		for n, w := range it.phrase {
			slot := &cl.Candidates[0].Phrase.Slots[n]
			rewrite(w, slot, slot.Likeliest)
		}
		if it.phrase != nil {
			continue
		}
		if trace != nil && trace.Clauses[i].Candidate >= 0 {
			rewrite(it.word, cl, trace.Clauses[i].Candidate)
		} else {
			rewrite(it.word, cl, cl.Likeliest)
		}
	}
	return out.String() + p.options.Text[done:]
}

// spell writes a correction as it would be typed in the place of a word.
func spell(text string, w *word, typed string) string {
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
	if strings.Contains(text, " ") && !w.free {
		return `"` + text + `"`
	}
	return text
}

// corrects reports whether a candidate is another spelling of what was typed.
func (p *Planner) corrects(w *word, c *plan.Candidate) bool {
	if c.Kind == plan.Typed { // as "begining" shares its stem with "beginning"
		return len(c.Forms) > 0 && c.Before+c.After == 0 && p.Analyzer.Fold(c.Text()) != w.folded && len(w.completions) == 0
	}
	return c.Distance > 0
}

func (p *Planner) before(w *word) *word {
	if i := slices.IndexFunc(p.words, func(other *word) bool { return other.next == w }); i >= 0 {
		return p.words[i]
	}
	return nil
}
