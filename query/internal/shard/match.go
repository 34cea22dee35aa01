package shard

import (
	"context"
	"slices"

	"github.com/nearword/nearword/internal/filter"
	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/match"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/query/internal/score"
)

// A matchedPlan is what the stages have made of one plan so far.
type matchedPlan struct {
	id       int
	segments []matchedSegment
}

type matchedSegment struct {
	matches match.Matches
	query   score.Query   // zero until something is scored
	marker  *match.Marker // nil until something is marked
}

func (m *matchedPlan) release() {
	for i := range m.segments {
		m.segments[i].matches.Release()
	}
}

// matched returns the plan with the given ID, or nil if it has not been matched.
func (s *Local) matched(id int) *matchedPlan {
	if i := slices.IndexFunc(s.plans, func(m matchedPlan) bool { return m.id == id }); i >= 0 {
		return &s.plans[i]
	}
	return nil
}

// match matches a plan against every segment, unless that has been done.
func (s *Local) match(ctx context.Context, p *plan.Plan) (*matchedPlan, error) {
	if matched := s.matched(p.ID); matched != nil {
		return matched, nil
	}
	s.useLayout(p.Layout)
	matched := matchedPlan{p.ID, s.matchedSegments.Take(len(s.segments))}
	for i, segment := range s.segments {
		var err error
		if matched.segments[i].matches, err = match.Find(ctx, p, segment, s.phrases, &s.sets); err != nil {
			return nil, err
		}
	}
	s.plans = append(s.plans, matched)
	return &s.plans[len(s.plans)-1], nil
}

// prepareScoring opens a segment's signals for the matches in a set. The first call
// must have the widest set: all matches, or all that pass the search's filter.
func (s *Local) prepareScoring(ctx context.Context, m *matchedSegment, among docset.Set) (err error) {
	if m.query.Matches == nil {
		m.query, err = score.Open(ctx, &m.matches, among, s.phrases)
	}
	return err
}

// Cover implements plan.Shard.
func (s *Local) Cover(ctx context.Context, p *plan.Plan) (plan.Coverage, error) {
	matched, err := s.match(ctx, p)
	if err != nil {
		return 0, err
	}
	best := plan.SomeWords
	for i := range matched.segments {
		m := &matched.segments[i]
		complete := m.matches.Complete()
		if complete.Empty() {
			continue
		}
		best = plan.AllWords
		if len(p.Title.Slots) == 0 {
			break
		}
		if err := s.prepareScoring(ctx, m, m.matches.Docs); err != nil {
			return 0, err
		}
		if m.query.HasWholeTitle(complete) {
			return plan.WholeTitle, nil
		}
	}
	return best, ctx.Err()
}

// applyFilter removes from docs those of a segment that do not pass the search's filter.
func (s *Local) applyFilter(ctx context.Context, f *filter.Node, segment int, docs docset.Set) error {
	if f == nil || docs.Empty() {
		return nil
	}
	if s.passing[segment] == nil {
		bitmap, err := f.Eval(ctx, s.segments[segment].Segment)
		if err != nil {
			return err
		}
		s.passing[segment] = s.sets.Empty(s.segments[segment].Docs)
		bitmap.WriteDenseTo(s.passing[segment])
	}
	docs.And(s.passing[segment])
	return nil
}
