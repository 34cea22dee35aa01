package search

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/view"
)

// A run is a request on its way through an index.
type run struct {
	*Request
	ix      *view.Index
	query   nearword.Query
	byWords bool    // hits with all of the words come first, though they are sorted
	best    float64 // the highest score, if ranking scores are needed
}

func (r *Request) start(ctx context.Context, ix *view.Index) (*run, error) {
	q, err := r.query(ctx, ix)
	if err != nil {
		return nil, err
	}
	asked, err := Sorts(ix, r.sort, Code+"sort")
	if err != nil {
		return nil, err
	}
	if len(asked) > 0 && !slices.Contains(ix.Settings.RankingRules, "sort") {
		return nil, problem.Invalid(Code+"sort", "The `rankingRules` of index `%s` must include `sort` for a search to be sorted.", ix.UID)
	}
	s := &run{Request: r, ix: ix, query: q}
	s.byWords = ix.Settings.Order(&s.query, asked, strings.TrimSpace(r.q) != "") && q.Match == query.MatchAny
	if s.query.Facets, err = r.facetsOf(ctx, ix); err != nil {
		return nil, err
	}
	if r.showScore || r.threshold > 0 {
		q.Limit, q.Detail = 1, query.DetailIDs
		first, err := ix.Search(ctx, q)
		if err != nil {
			return nil, err
		}
		for _, hit := range first.Hits {
			s.best = hit.Score
		}
	}
	return s, nil
}

// rankingScore is a hit's share of the best score.
func (s *run) rankingScore(hit nearword.Hit) float64 {
	if s.best <= 0 {
		return 1
	}
	return min(hit.Score/s.best, 1)
}

func (s *run) result(ctx context.Context) (*nearword.Result, error) {
	most := s.ix.Settings.Pagination.MaxTotalHits
	offset, limit := s.window(most)
	if s.threshold == 0 {
		return s.ranked(ctx, s.query, offset, limit)
	}
	q := s.query
	q.Facets, q.Detail = nil, query.DetailIDs
	scores, err := s.ranked(ctx, q, 0, most)
	if err != nil {
		return nil, err
	}
	var passing []int
	for rank, hit := range scores.Hits {
		if s.rankingScore(hit) >= s.threshold {
			passing = append(passing, rank)
		}
	}
	from, span := 0, 0
	if page := window(passing, offset, limit); len(page) > 0 {
		from, span = page[0], page[len(page)-1]-page[0]+1
	}
	result, err := s.ranked(ctx, s.query, from, span)
	if err != nil {
		return nil, err
	}
	result.Hits = slices.DeleteFunc(result.Hits, func(hit nearword.Hit) bool { return s.rankingScore(hit) < s.threshold })
	result.Total = len(passing)
	return result, nil
}

// ranked returns a stretch of the hits, in their final order.
func (s *run) ranked(ctx context.Context, q nearword.Query, offset, limit int) (*nearword.Result, error) {
	q.Offset, q.Limit = offset, cmp.Or(limit, -1)
	result, err := s.ix.Search(ctx, q)
	if err != nil || !s.byWords || limit == 0 {
		return result, err
	}
	q.Facets, q.Match = nil, query.MatchAll
	whole, err := s.ix.Search(ctx, q)
	if err != nil || whole.Total == 0 || whole.Total >= result.Total {
		return result, err
	}
	if result.Hits = whole.Hits; len(whole.Hits) == limit {
		return result, nil
	}
	partial, err := s.partialHits(ctx, q, offset+limit)
	result.Hits = append(result.Hits, window(partial, max(offset-whole.Total, 0), limit-len(whole.Hits))...)
	return result, err
}

// partialHits returns, of the first depth hits of a query, those that lack some of
// its words. Fewer than depth have them all.
func (s *run) partialHits(ctx context.Context, q nearword.Query, depth int) ([]nearword.Hit, error) {
	if q.Detail == query.DetailIDs && q.Distinct != "" {
		q.Detail = query.DetailDocuments
	}
	q.Offset, q.Limit, q.Match = 0, depth, query.MatchAny
	all, err := s.ix.Search(ctx, q)
	if err != nil {
		return nil, err
	}
	q.Match, q.Detail = query.MatchAll, max(q.Detail, query.DetailDocuments)
	whole, err := s.ix.Search(ctx, q)
	if err != nil {
		return nil, err
	}
	shown := map[string]bool{}
	for _, hit := range whole.Hits {
		shown[groupOf(hit, q.Distinct)] = true
	}
	return slices.DeleteFunc(all.Hits, func(hit nearword.Hit) bool { return shown[groupOf(hit, q.Distinct)] }), nil
}

// groupOf names what a hit stands for: a distinct value, a page or itself.
func groupOf(hit nearword.Hit, distinct string) (group string) {
	if distinct != "" {
		var walker document.Walker
		walker.Walk(hit.Document, func(field []byte, v document.Value) {
			if group == "" && string(field) == distinct && v.Kind() != document.Null {
				group = "=" + string(v.Text(new([]byte)))
			}
		})
	}
	return cmp.Or(group, "#"+cmp.Or(hit.Page, hit.ID))
}

func window[T any](items []T, offset, limit int) []T {
	items = items[min(offset, len(items)):]
	return items[:min(limit, len(items))]
}
