package interpret

import (
	"cmp"
	"slices"

	"github.com/nearword/nearword/query/internal/plan"
)

// Completions returns up to limit ways to finish a text whose last word is unfinished.
// hits is what each clause scores in each of the best hits. Their completions come
// first, and then the likeliest. The other words are corrected as in Corrections.
func (in *Interpreter) Completions(r *Reading, hits [][]plan.ClauseScore, limit int) (texts []string, err error) {
	last := slices.IndexFunc(r.items, func(it *item) bool { return it.phrase == nil && it.word.prefix })
	if last < 0 {
		return nil, nil
	}
	w, clause := r.items[last].word, &r.Plan.Clauses[last]
	seen := map[string]bool{}
	offer := func(hit []plan.ClauseScore, c *plan.Candidate) error {
		if c.Kind == plan.Synonym || c.Phrase == nil && len(c.Forms) == 0 {
			return nil // it is no way to write the word
		}
		end := newReplacement(w, c)
		before := slices.DeleteFunc(in.replacements(r, hit), func(other replacement) bool { return other.end > end.start })
		text, err := in.replace(r.text.Text, append(before, end), nil)
		if key := in.profile.Analyzer.Fold(text); !seen[key] && len(texts) < limit {
			texts, seen[key] = append(texts, text), true
		}
		return err
	}
	var best []plan.ClauseScore
	if len(hits) > 0 {
		best = hits[0]
	}
	for _, hit := range hits {
		if n := hit[last].Candidate; n != plan.NoCandidate {
			if err := offer(hit, &clause.Candidates[n]); err != nil {
				return nil, err
			}
		}
	}
	// The hits have shown which completions join the word to the one before it.
	others := slices.DeleteFunc(slices.Clone(clause.Candidates), func(c plan.Candidate) bool { return c.Before > 0 })
	slices.SortStableFunc(others, func(a, b plan.Candidate) int { return cmp.Compare(b.Weight, a.Weight) })
	for i := 0; i < len(others) && len(texts) < limit; i++ {
		if err := offer(best, &others[i]); err != nil {
			return nil, err
		}
	}
	return texts, nil
}
