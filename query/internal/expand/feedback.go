package expand

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/query/internal/plan"
)

// AddFeedback extends a plan by the words that its best hits have in common, as
// in the relevance model RM3. Each of objects is a hit's JSON, and has its score.
func (p *Planner) AddFeedback(ctx context.Context, made *plan.Plan, objects [][]byte, scores []float64) error {
	model := map[string]float64{}
	for i, object := range objects {
		counts, length := p.countStems(object)
		for stem, count := range counts {
			model[stem] += float64(scores[i] * float64(count) / float64(length))
		}
	}
	stems := slices.SortedFunc(maps.Keys(model), func(a, b string) int { return cmp.Or(cmp.Compare(model[b], model[a]), cmp.Compare(a, b)) })
	stems = stems[:min(len(stems), 10*feedbackTerms)]
	found := make([][]plan.Term, len(stems))
	for i, stem := range stems {
		p.ask(&found[i], plan.Lookup{Kind: plan.LookupStem, Text: stem})
	}
	if err := p.gather(ctx); err != nil {
		return err
	}

	first, sum := len(made.Clauses), 0.0
	for i, stem := range stems {
		n := docs(found[i])
		if model[stem] > 0 && n > 0 && float64(n) <= max(feedbackCommon*float64(p.Overview.Docs), FeedbackDocs) && len(made.Clauses)-first < feedbackTerms {
			sum += model[stem]
			made.Clauses = append(made.Clauses, plan.Clause{
				Text: stem, Boost: model[stem], IDF: idf(float64(n), p.Overview.Docs),
				Candidates: []plan.Candidate{{Kind: plan.Feedback, Stem: stem, Weight: 1, Docs: n}},
			})
		}
	}
	// A query that asks for any of its words also asks for the new ones.
	open := !p.options.All && !p.demanding && made.Tree != nil
	if open {
		made.Tree = &plan.Node{Clause: -1, Should: []*plan.Node{made.Tree}}
	}
	for i := first; i < len(made.Clauses); i++ {
		made.Clauses[i].Boost *= float64(len(made.Words)) * feedbackShare / (1 - feedbackShare) / sum
		if open {
			made.Tree.Should = append(made.Tree.Should, &plan.Node{Clause: i})
		}
	}
	return nil
}

// countStems counts the stems of the words in a document's searched fields.
func (p *Planner) countStems(object []byte) (counts map[string]int, length int) {
	var (
		walker document.Walker
		text   []byte
	)
	forms := map[string]int{}
	walker.Walk(object, func(name []byte, value document.Value) {
		_, searched := slices.BinarySearchFunc(p.layout.Fields, string(name), func(f plan.Field, name string) int { return strings.Compare(f.Name, name) })
		if !searched || value.Kind() != document.String {
			return
		}
		for token := range p.Analyzer.Tokens(value.Text(&text)) {
			if token.Kind == analysis.Word || token.Kind == analysis.Bigram {
				forms[string(token.Form)]++
			}
		}
	})
	counts = map[string]int{}
	for form, count := range forms {
		if len(form) > 1 && !p.isStop(form) && !strings.ContainsFunc(form, unicode.IsDigit) {
			counts[p.Analyzer.Stem(form)] += count
			length += count
		}
	}
	return counts, length
}
