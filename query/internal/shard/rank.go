package shard

import (
	"context"
	"slices"

	"github.com/nearword/nearword/query/internal/collect"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// Rank implements plan.Shard.
func (s *Local) Rank(ctx context.Context, p *plan.Plan, selection *plan.Selection) (*plan.Ranking, error) {
	matched, err := s.match(ctx, p)
	if err != nil {
		return nil, err
	}
	total := &plan.Ranking{}
	for i := range matched.segments {
		threshold := 0.0 // what the segments so far say that a hit must score
		if keep := selection.Keep(); keep > 0 && len(total.Entries) == keep && selection.Order.BeforeScore == 0 {
			threshold = total.Entries[keep-1].Score
		}
		ranking, err := s.rankSegment(ctx, i, &matched.segments[i], selection, threshold)
		if err != nil {
			return nil, err
		}
		total.Merge(selection, &ranking)
	}
	if selection.Rescore {
		if err := rescore(ctx, matched, total.Entries[:min(len(total.Entries), model.RescoreDepth)]); err != nil {
			return nil, err
		}
	}
	return total, ctx.Err()
}

func (s *Local) rankSegment(ctx context.Context, number int, m *matchedSegment, selection *plan.Selection, threshold float64) (r plan.Ranking, err error) {
	segment, docs := s.segments[number].Segment, m.matches.Docs
	if selection.Filter != nil || selection.MinScore > 0 { // which drop some
		docs = s.sets.Clone(docs)
		defer s.sets.Free(docs)
	}
	if err := s.applyFilter(ctx, selection.Filter, number, docs); err != nil {
		return r, err
	}
	groups, err := collect.OpenGroups(segment, selection.Distinct)
	if err != nil {
		return r, err
	}
	if r.Facets, err = collect.CountFacets(ctx, segment, selection.Facets, docs, groups); err != nil {
		return r, err
	}
	if docs.Empty() {
		return r, nil
	}
	r.HasComplete = selection.SeekComplete && docs.Intersects(m.matches.Complete())
	if selection.Depth > 0 || selection.MinScore > 0 {
		if err := s.prepareScoring(ctx, m, docs); err != nil {
			return r, err
		}
	}
	if selection.MinScore > 0 {
		if err := s.collector.KeepReaching(ctx, &m.query, docs, selection.MinScore, selection.Exhaustive); err != nil {
			return r, err
		}
	}
	if r.Hits, err = groups.Count(docs); selection.Depth == 0 || err != nil {
		return r, err
	}
	in := collect.Input{Query: &m.query, Groups: groups, Docs: docs, Hits: r.Hits.Alone + len(r.Hits.Groups), Threshold: threshold}
	r.Entries, err = s.collector.Best(ctx, in, selection)
	for i := range r.Entries {
		r.Entries[i].Address.Segment = number
	}
	return r, err
}

// rescore works out the costly signals for some entries.
func rescore(ctx context.Context, matched *matchedPlan, entries []plan.Entry) error {
	docs := make([]uint32, 0, len(entries))
	for number := range matched.segments {
		docs = docs[:0]
		for i := range entries {
			if entries[i].Address.Segment == number {
				docs = append(docs, entries[i].Address.Doc)
			}
		}
		if len(docs) == 0 {
			continue
		}
		slices.Sort(docs)
		sums, err := matched.segments[number].query.Rescore(ctx, docs)
		if err != nil {
			return err
		}
		for i := range entries {
			if address := entries[i].Address; address.Segment == number {
				index, _ := slices.BinarySearch(docs, address.Doc)
				entries[i].Rescore = sums[index]
			}
		}
	}
	return nil
}
