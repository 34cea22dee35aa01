package query

import (
	"context"
	"errors"

	"github.com/nearword/nearword/query/internal/expand"
	"github.com/nearword/nearword/query/internal/plan"
)

// suggest returns the best correction of a query that has been ranked, if there is
// one that finds something without any typo being forgiven.
func (s searcher) suggest(ctx context.Context, q Query, ranked *pass) (string, error) {
	q.Facets, q.Feedback, q.Offset = nil, false, 0
	corrections, err := s.corrections(ctx, q, ranked)
	if err != nil {
		return "", err
	}
	for _, text := range corrections {
		trial := q
		trial.Text, trial.Typos, trial.Limit = text, Typos0, -1
		tried, err := s.rank(ctx, trial)
		if _, refused := errors.AsType[*Error](err); refused {
			continue // the correction took the query past a limit
		}
		if err != nil {
			return "", err
		}
		if tried.ranking.Matches.Total() > 0 {
			return text, nil
		}
	}
	return "", nil
}

// corrections returns other spellings of a query, judged by its best hit. A query
// that forgave no typo and found nothing gets them too.
func (s searcher) corrections(ctx context.Context, q Query, ranked *pass) (_ []string, err error) {
	missed := q.Typos == Typos0 && ranked.ranking.Matches.Total() == 0
	if !missed && !expand.Doubts(ranked.plan.Clauses) {
		return nil, nil
	}
	startsWithBest := len(q.Sort) == 0 && ranked.plan.Depth > 0
	if missed || !startsWithBest {
		q.Sort, q.Limit = nil, 1
		if missed {
			q.Typos = TyposAuto
		}
		if ranked, err = s.rank(ctx, q); err != nil {
			return nil, err
		}
	}
	if len(ranked.entries) == 0 {
		return nil, nil
	}
	best, err := s.fetch(ctx, ranked.entries[:1], plan.Want{Trace: true})
	if err != nil {
		return nil, err
	}
	return ranked.planner.Suggestions(ranked.plan, best[0].Trace), nil
}
