package query

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nearword/nearword/query/internal/plan"
)

func explainWords(clauses []plan.Clause) (words []Word) {
	for _, cl := range clauses {
		word := Word{Text: strings.Clone(cl.Text), IDF: cl.IDF, Boost: cl.Boost}
		for _, c := range cl.Candidates {
			if c.Phrase != nil && c.Kind == plan.Typed {
				word.Words = explainWords(c.Phrase.Slots)
				for i := range word.Words {
					word.Words[i].Boost = cl.Boost
				}
				continue
			}
			word.Expansions = append(word.Expansions, Expansion{
				Text: strings.Clone(c.Text()), Stem: strings.Clone(c.Stem), Kind: c.Kind.String(),
				Distance: c.Distance, Documents: c.Docs, Weight: c.Weight,
			})
		}
		slices.SortStableFunc(word.Expansions, func(a, b Expansion) int { return cmp.Compare(b.Weight, a.Weight) })
		if word.Text != "" {
			words = append(words, word)
		}
	}
	return words
}

func explainScore(p *plan.Plan, trace plan.Trace, proximity float64) *Explanation {
	e := &Explanation{Words: []WordScore{}, AllWords: trace.All, Title: trace.Title, Proximity: proximity}
	for i, part := range trace.Clauses {
		if part.Candidate < 0 {
			continue
		}
		cl := &p.Clauses[i]
		c := &cl.Candidates[part.Candidate]
		e.Words = append(e.Words, WordScore{
			Word: cl.Text, Matched: strings.Clone(c.Text()), Weight: cl.Boost * c.Weight, IDF: cl.IDF,
			Saturation: part.Saturation, Fit: part.Fit, Score: part.Score,
		})
	}
	return e
}
