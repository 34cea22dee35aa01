package interpret

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// Feedback is what the best hits of a first search say about the query's subject.
//
// It is the relevance model RM3 (Lavrenko and Croft, 2001). The best hits are taken
// to be relevant. A stem's weight is its share of each hit's words, times that hit's
// score, summed over the hits. The heaviest stems join the query.
type Feedback struct {
	in      *Interpreter
	weights map[string]float64 // by stem
}

// NewFeedback returns feedback from no hits.
func (in *Interpreter) NewFeedback() *Feedback { return &Feedback{in, map[string]float64{}} }

// AddHit takes a hit's document and score.
func (f *Feedback) AddHit(object []byte, score float64) {
	counts, length := f.countStems(object)
	for stem, count := range counts {
		f.weights[stem] += float64(score * float64(count) / float64(length))
	}
}

// countStems counts the stems of the words in a document's searched fields.
func (f *Feedback) countStems(object []byte) (counts map[string]int, length int) {
	var (
		walker document.Walker
		text   []byte
	)
	profile, forms := f.in.profile, map[string]int{}
	walker.Walk(object, func(name []byte, value document.Value) {
		if _, searched := slices.BinarySearch(f.in.layout.names, string(name)); !searched || value.Kind() != document.String {
			return
		}
		for token := range profile.Analyzer.Tokens(value.Text(&text)) {
			if token.Kind == analysis.Word || token.Kind == analysis.Bigram {
				forms[string(token.Form)]++
			}
		}
	})
	counts = map[string]int{}
	for form, count := range forms {
		if len(form) > 1 && !profile.isStop(form) && !strings.ContainsFunc(form, unicode.IsDigit) {
			counts[profile.Analyzer.Stem(form)] += count
			length += count
		}
	}
	return counts, length
}

// Extend gives a reading a new plan, which has the heaviest stems too.
func (f *Feedback) Extend(ctx context.Context, r *Reading) error {
	clauses, err := f.clauses(ctx)
	if err != nil {
		return err
	}
	sum := 0.0
	for _, clause := range clauses {
		sum += clause.Boost
	}
	p := *r.Plan
	p.ID, p.Clauses = f.in.nextID(), slices.Clip(p.Clauses)
	// A query that asks for any of its words also asks for the new ones.
	open := !r.text.All && !r.hasOperators && p.Tree != nil
	if open {
		p.Tree = &plan.Node{Clause: plan.NoClause, Should: []*plan.Node{p.Tree}}
	}
	for _, clause := range clauses {
		if open {
			p.Tree.Should = append(p.Tree.Should, &plan.Node{Clause: len(p.Clauses)})
		}
		clause.Boost *= float64(len(p.Words)) * model.FeedbackShare / (1 - model.FeedbackShare) / sum
		p.Clauses = append(p.Clauses, clause)
	}
	r.Plan = &p
	return nil
}

// clauses returns a clause for each of the heaviest stems that are not too common.
// Its Boost is the stem's weight.
func (f *Feedback) clauses(ctx context.Context) (clauses []plan.Clause, err error) {
	stems := slices.SortedFunc(maps.Keys(f.weights), func(a, b string) int {
		return cmp.Or(cmp.Compare(f.weights[b], f.weights[a]), cmp.Compare(a, b))
	})
	stems = stems[:min(len(stems), 10*model.FeedbackTerms)]
	lookups, found := f.in.newLookups(), make([][]plan.Term, len(stems))
	for i, stem := range stems {
		lookups.ask(&found[i], plan.Lookup{Kind: plan.LookupStem, Text: stem})
	}
	if err := lookups.run(ctx); err != nil {
		return nil, err
	}
	total := f.in.profile.Statistics.Docs
	tooCommon := max(model.FeedbackCommon*float64(total), model.FeedbackDocs)
	for i, stem := range stems {
		if n := docs(found[i]); f.weights[stem] > 0 && n > 0 && float64(n) <= tooCommon && len(clauses) < model.FeedbackTerms {
			clauses = append(clauses, plan.Clause{
				Text: stem, Boost: f.weights[stem], IDF: model.IDF(float64(n), total),
				Candidates: []plan.Candidate{{Kind: plan.Feedback, Stem: stem, Weight: 1, Docs: n}},
			})
		}
	}
	return clauses, nil
}
