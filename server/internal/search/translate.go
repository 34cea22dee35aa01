package search

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/settings"
	"github.com/nearword/nearword/server/internal/view"
)

// engineQuery translates the whole request into one query of the engine, so that
// all of the answer comes from one commit.
func (r *Request) engineQuery(ctx context.Context, ix *view.Index) (q nearword.Query, err error) {
	if q, err = r.query(ctx, ix); err != nil {
		return q, err
	}
	asked, err := Sorts(ix, r.sort, Code+"sort")
	if err != nil {
		return q, err
	}
	if len(asked) > 0 && !slices.Contains(ix.Settings.RankingRules, "sort") {
		return q, problem.Invalid(Code+"sort", "The `rankingRules` of index `%s` must include `sort` for a search to be sorted.", ix.UID)
	}
	ix.Settings.Order(&q, asked, strings.TrimSpace(r.q) != "")
	if q.Facets, err = r.facetsOf(ctx, ix); err != nil {
		return q, err
	}
	offset, limit := r.window(ix.Settings.Pagination.MaxTotalHits)
	q.Offset, q.Limit = offset, cmp.Or(limit, -1)
	q.ScoreShares, q.MinScoreShare = r.showScore, r.threshold
	q.Detail, q.Suggest, q.Missing = query.DetailDocuments, true, r.needsMissing()
	if displayed := settings.Patterns(ix.Settings.Displayed); !slices.Contains(displayed, "*") {
		q.SuggestFrom = displayed.Cover
	}
	return q, nil
}
