package query

import (
	"context"
	"slices"

	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/query/internal/score"
)

// A ranking is the hits of a search, down to the page that is asked for.
type ranking struct {
	entries     []plan.Entry
	total       int
	facets      [][]plan.Bucket
	bestScore   float64 // if it is needed
	hasComplete bool    // likewise
}

// shareOf returns a score's share of the best.
func (r *ranking) shareOf(score float64) float64 {
	if r.bestScore <= 0 {
		return 1
	}
	return score / r.bestScore
}

// rank has the shard count and order a plan's hits.
func (s *search) rank(ctx context.Context, p *plan.Plan) (ranking, error) {
	q := &s.query
	selection := s.selection(p, q.Sort, q.depth())
	selection.SeekComplete = q.needsMissing()
	for _, facet := range q.Facets {
		selection.Facets = append(selection.Facets, plan.Facet{Field: facet.Field, Bounds: facet.Bounds})
	}
	if len(q.Sort) > 0 {
		return s.rankSorted(ctx, p, selection)
	}
	return s.rankByScore(ctx, p, selection)
}

// rankSorted ranks hits that are ordered by fields. The best score may be anywhere
// among them, so it is found first.
func (s *search) rankSorted(ctx context.Context, p *plan.Plan, selection *plan.Selection) (ranking, error) {
	r := ranking{}
	if s.query.needsBestScore() {
		best, err := s.bestHit(ctx, p)
		if err != nil {
			return ranking{}, err
		}
		if best != nil {
			r.bestScore = best.Score
		}
	}
	selection.MinScore = s.query.MinScoreShare * r.bestScore
	ranked, err := s.run(ctx, p, selection)
	if err != nil {
		return ranking{}, err
	}
	r.entries, r.total, r.facets, r.hasComplete = ranked.Entries, ranked.Hits.Total(), ranked.Facets, ranked.HasComplete
	return r, nil
}

// rankByScore ranks hits whose first has the best score.
func (s *search) rankByScore(ctx context.Context, p *plan.Plan, selection *plan.Selection) (ranking, error) {
	if s.query.needsBestScore() {
		selection.Depth = max(selection.Depth, 1)
	}
	ranked, err := s.run(ctx, p, selection)
	if err != nil {
		return ranking{}, err
	}
	r := ranking{entries: ranked.Entries, total: ranked.Hits.Total(), facets: ranked.Facets, hasComplete: ranked.HasComplete}
	if len(r.entries) == 0 {
		return r, nil
	}
	s.best = bestHit{p, &r.entries[0]}
	r.bestScore = r.entries[0].Score
	if least := s.query.MinScoreShare * r.bestScore; least > 0 {
		err = s.cutBelow(ctx, p, &r, least)
	}
	return r, err
}

// cutBelow drops the hits that score less than least from a ranking by score.
func (s *search) cutBelow(ctx context.Context, p *plan.Plan, r *ranking, least float64) error {
	if end := slices.IndexFunc(r.entries, func(e plan.Entry) bool { return e.Score < least }); end >= 0 {
		r.entries, r.total = r.entries[:end], end
	}
	if r.total <= len(r.entries) {
		return nil
	}
	// More hits may reach it than were ranked. Those were not rescored, so a count by
	// the first score finds them all. It can miss only some of the ranked ones, and
	// then no unranked hit reaches the score either.
	selection := s.selection(p, nil, 0)
	selection.MinScore = least
	counted, err := s.run(ctx, p, selection)
	if err != nil {
		return err
	}
	r.total = max(counted.Hits.Total(), len(r.entries))
	return nil
}

// A bestHit is the hit with the best score under a plan, or nil if there is none.
type bestHit struct {
	plan  *plan.Plan
	entry *plan.Entry
}

// bestHit returns the hit with the best score, or nil. It is worked out once.
func (s *search) bestHit(ctx context.Context, p *plan.Plan) (*plan.Entry, error) {
	if s.best.plan != p {
		ranked, err := s.run(ctx, p, s.selection(p, nil, 1))
		if err != nil {
			return nil, err
		}
		s.best = bestHit{plan: p}
		if len(ranked.Entries) > 0 {
			s.best.entry = &ranked.Entries[0]
		}
	}
	return s.best.entry, nil
}

// selection asks for the first depth hits that pass the search's filter. They are
// ordered by some keys, then by score, and then by the query's tie-breaks and boosts.
func (s *search) selection(p *plan.Plan, sort []Sort, depth int) *plan.Selection {
	selection := &plan.Selection{
		Filter: s.filter, Distinct: s.distinct(), Depth: depth, Exhaustive: s.exhaustive,
		Order: plan.Order{BeforeScore: len(sort)}, Rescore: len(sort) == 0 && score.Rescores(p),
	}
	for _, by := range slices.Concat(sort, s.query.TieBreak) {
		key := plan.SortKey{Words: by.countsWords(s.profile), Descending: by.Descending}
		key.Field, key.Natural = by.Key()
		selection.Order.Keys = append(selection.Order.Keys, key)
	}
	for _, boost := range p.Boosts {
		selection.Order.Keys = append(selection.Order.Keys, plan.SortKey{Field: boost.Field, Descending: !boost.LowerIsBetter})
	}
	return selection
}

// run has the shard rank a plan, and puts the entries in their final order.
func (s *search) run(ctx context.Context, p *plan.Plan, selection *plan.Selection) (*plan.Ranking, error) {
	ranked, err := s.shard.Rank(ctx, p, selection)
	if err != nil {
		return nil, err
	}
	ranked.Finish(selection)
	return ranked, nil
}
