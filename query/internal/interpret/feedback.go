package interpret

import (
	"cmp"
	"context"
	"maps"
	"math"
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
// It follows Rocchio (1971). The best hits are taken to be relevant, and the query is
// moved towards them. Each hit is a vector of tf·idf weights, of length one so that a
// long document says no more than a short one. The vectors are summed, and the heaviest
// stems of the sum join the query.
//
// Some of those hits are not relevant, and they pull the query off its subject. So a
// hit's share of the sum falls with its rank, and steeply with its score. Where one hit
// stands out, the others add little.
type Feedback struct {
	in   *Interpreter
	hits []feedbackHit
}

type feedbackHit struct {
	score float64
	stems []stemCount // in a fixed order, so that sums over them always round alike
}

type stemCount struct {
	stem  string
	count int
}

// NewFeedback returns feedback from no hits.
func (in *Interpreter) NewFeedback() *Feedback { return &Feedback{in: in} }

// AddHit takes a hit's document and score. The best hit comes first.
func (f *Feedback) AddHit(object []byte, score float64) {
	if score <= 0 {
		return
	}
	hit := feedbackHit{score: score}
	for stem, count := range f.countStems(object) {
		hit.stems = append(hit.stems, stemCount{stem, count})
	}
	slices.SortFunc(hit.stems, func(a, b stemCount) int { return cmp.Or(cmp.Compare(b.count, a.count), cmp.Compare(a.stem, b.stem)) })
	hit.stems = hit.stems[:min(len(hit.stems), model.FeedbackHitStems)]
	f.hits = append(f.hits, hit)
}

// countStems counts the stems of the words in a document's searched fields.
func (f *Feedback) countStems(object []byte) map[string]int {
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
	counts := map[string]int{}
	for form, count := range forms {
		if len(form) > 1 && !profile.isStop(form) && !strings.ContainsFunc(form, unicode.IsDigit) {
			counts[profile.Analyzer.Stem(form)] += count
		}
	}
	return counts
}

// Extend gives a reading a new plan, which has the heaviest stems too.
func (f *Feedback) Extend(ctx context.Context, r *Reading) error {
	byStem, err := f.lookUpStems(ctx)
	if len(byStem) == 0 || err != nil {
		return err
	}
	f.sumHits(byStem)
	clauses := slices.SortedFunc(maps.Values(byStem), func(a, b *plan.Clause) int {
		return cmp.Or(cmp.Compare(b.Boost, a.Boost), cmp.Compare(a.Text, b.Text))
	})
	clauses = clauses[:min(len(clauses), model.FeedbackTerms)]
	maxScore := 0.0
	for _, clause := range clauses {
		maxScore += float64(clause.Boost * clause.IDF)
	}
	scale := model.FeedbackGain * f.hits[0].score / maxScore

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
		clause.Boost *= scale
		p.Clauses = append(p.Clauses, *clause)
	}
	r.Plan = &p
	return nil
}

// lookUpStems returns a clause, with no Boost yet, for each stem of the hits. It leaves
// out those that only one document holds, since they could find no other.
func (f *Feedback) lookUpStems(ctx context.Context) (map[string]*plan.Clause, error) {
	lookups, found := f.in.newLookups(), map[string]*[]plan.Term{}
	for _, hit := range f.hits {
		for _, s := range hit.stems {
			if found[s.stem] == nil {
				found[s.stem] = new([]plan.Term)
				lookups.ask(found[s.stem], plan.Lookup{Kind: plan.LookupStem, Text: s.stem})
			}
		}
	}
	if err := lookups.run(ctx); err != nil {
		return nil, err
	}
	clauses := map[string]*plan.Clause{}
	for stem, terms := range found {
		if n := docs(*terms); n > 1 {
			clauses[stem] = &plan.Clause{
				Text: stem, IDF: model.IDF(float64(n), f.in.profile.Statistics.Docs),
				Candidates: []plan.Candidate{{Kind: plan.Feedback, Stem: stem, Weight: 1, Docs: n}},
			}
		}
	}
	return clauses, nil
}

// sumHits sets each clause's Boost to its stem's weight in the sum of the hits' vectors.
func (f *Feedback) sumHits(clauses map[string]*plan.Clause) {
	weight := func(s stemCount) float64 {
		if clause := clauses[s.stem]; clause != nil {
			return (1 + math.Log(float64(s.count))) * clause.IDF
		}
		return 0
	}
	for i, hit := range f.hits {
		squares := 0.0
		for _, s := range hit.stems {
			squares += float64(weight(s) * weight(s))
		}
		share := math.Pow(hit.score/f.hits[0].score, model.FeedbackPower) / math.Sqrt(float64(i+1))
		for _, s := range hit.stems {
			if w := weight(s); w > 0 {
				clauses[s.stem].Boost += share * w / math.Sqrt(squares)
			}
		}
	}
}
