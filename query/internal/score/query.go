// Package score is the stage that gives matches their scores: BM25F for the words,
// and signals and a boost on top. It also finds the matches that are worth scoring at all.
//
// Every sum is taken in the plan's order, and every product is rounded before it is
// added. So a score is the same to the last bit in any segment, on any machine, and
// whatever was pruned.
package score

import (
	"context"

	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/lookup"
	"github.com/nearword/nearword/query/internal/match"
	"github.com/nearword/nearword/query/internal/plan"
)

// A Query is one segment's matches, with the signals opened for them.
type Query struct {
	*match.Matches

	bonuses   []opened[bounded]
	rescorers []opened[values]
	booster   *booster // nil without a boost
}

// Open prepares to score those of the matches that are in a set.
func Open(ctx context.Context, matches *match.Matches, among docset.Set, phrases *match.Phrases) (q Query, err error) {
	q.Matches = matches
	if q.bonuses, err = openAll(ctx, bonuses, matches, among, phrases); err != nil {
		return q, err
	}
	if q.booster, err = openBooster(ctx, matches, among, phrases); err != nil {
		return q, err
	}
	q.rescorers, err = openAll(ctx, rescorers, matches, among, phrases)
	return q, err
}

// Rescore returns what the costly signals give each of docs, which ascend.
func (q *Query) Rescore(ctx context.Context, docs []uint32) ([]float64, error) {
	sums := make([]float64, len(docs))
	if err := addAll(ctx, q.rescorers, false, sums, docs); err != nil {
		return nil, err
	}
	if q.booster != nil {
		q.booster.scale(sums, docs)
	}
	return sums, nil
}

// ExplainSignals returns what each signal gives a document.
func (q *Query) ExplainSignals(ctx context.Context, doc uint32) ([]plan.SignalScore, error) {
	scores, err := explainAll(ctx, nil, q.bonuses, false, doc)
	if err != nil {
		return nil, err
	}
	return explainAll(ctx, scores, q.rescorers, true, doc)
}

// Scores reports whether any clause scores. If none does, all matches score 0.
func (q *Query) Scores() bool {
	for _, clause := range q.Clauses {
		if clause.Boost > 0 {
			return true
		}
	}
	return false
}

// scoringCandidates yields the candidates that score, each with the number of its clause.
func (q *Query) scoringCandidates(yield func(int, *lookup.Candidate) bool) {
	for n, clause := range q.Clauses {
		for i := 0; i < len(clause.Candidates) && clause.Boost > 0; i++ {
			if !yield(n, &clause.Candidates[i]) {
				return
			}
		}
	}
}
