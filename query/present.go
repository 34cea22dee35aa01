package query

import (
	"context"
	"slices"
	"strings"

	"github.com/nearword/nearword/query/internal/interpret"
	"github.com/nearword/nearword/query/internal/plan"
)

// present makes the result of a ranking. It copies all that it takes from the index.
func (s *search) present(ctx context.Context, reading *interpret.Reading, r *ranking) (*Result, error) {
	q := &s.query
	result := &Result{Query: q.Text, Total: r.total, Notes: reading.Notes, Facets: facetCounts(q.Facets, r.facets)}
	result.NoFullMatch = q.needsMissing() && r.total > 0 && !r.hasComplete && !reading.OffersChoice()
	if q.Explain {
		result.Words = explainWords(reading.Plan.Clauses)
	}
	page := r.entries[:min(q.depth(), len(r.entries))]
	page = page[min(q.Offset, len(page)):]
	hits := newHits(page)
	if q.ScoreShares {
		for i := range hits {
			hits[i].ScoreShare = r.shareOf(hits[i].Score)
		}
	}
	if q.OnHit == nil {
		result.Hits = hits
	}
	return result, s.complete(ctx, reading, page, hits)
}

// complete adds to the hits of a page what must be fetched. If the query has an
// OnHit, the complete hits go to that instead.
func (s *search) complete(ctx context.Context, reading *interpret.Reading, page []plan.Entry, hits []Hit) error {
	q, p := &s.query, reading.Plan
	request := plan.FetchRequest{Marks: q.Detail == DetailFull || q.Marks, Fields: q.Retrieve, Clauses: q.Explain, Signals: q.Explain}
	request.Document, request.Missing = q.Detail != DetailIDs || request.Marks, q.needsMissing()
	if !request.Document && !request.Missing && !q.Explain && q.OnHit == nil {
		return nil
	}
	return s.fetch(ctx, p, page, request, func(i int, fetched *plan.Fetched) error {
		hit := hits[i]
		hit.Document, hit.Marks, hit.Missing = fetched.JSON, marksOf(fetched.Leaves), reading.Quote(fetched.Missing)
		if q.Detail == DetailFull {
			hit.Highlights = highlights(hit.Document, hit.Marks)
		}
		if q.Explain {
			hit.Explanation = explainScore(p, fetched, page[i].Rescore > 0)
		}
		if q.OnHit != nil {
			return q.OnHit(i, hit)
		}
		hits[i] = hit
		return nil
	})
}

// fetch calls use with what a request asks about each of some entries, in order. It
// holds only a few of the answers at a time.
func (s *search) fetch(ctx context.Context, p *plan.Plan, entries []plan.Entry, request plan.FetchRequest, use func(i int, fetched *plan.Fetched) error) error {
	const atOnce = 256
	for done := 0; done < len(entries); {
		some := entries[done:min(done+atOnce, len(entries))]
		request.Addresses = make([]plan.Address, len(some))
		for i := range some {
			request.Addresses[i] = some[i].Address
		}
		fetched, err := s.shard.Fetch(ctx, p.ID, &request)
		if err != nil {
			return err
		}
		for i := range fetched {
			if err := use(done, &fetched[i]); err != nil {
				return err
			}
			done++
		}
	}
	return nil
}

// newHits copies the entries' ids and pages out of the index's files, all at once.
func newHits(entries []plan.Entry) []Hit {
	var text strings.Builder
	size := 0
	for i := range entries {
		size += len(entries[i].ID) + len(entries[i].Page)
	}
	text.Grow(size)
	keep := func(s string) string {
		text.WriteString(s)
		return text.String()[text.Len()-len(s):]
	}
	hits := make([]Hit, len(entries))
	for i := range entries {
		hits[i].ID, hits[i].Page, hits[i].Score = keep(entries[i].ID), keep(entries[i].Page), entries[i].Score
	}
	return hits
}

func marksOf(leaves []plan.MarkedLeaf) (marks []Mark) {
	count := 0
	for _, leaf := range leaves {
		count += len(leaf.Marks)
	}
	marks = slices.Grow(marks, count)
	for _, leaf := range leaves {
		for _, m := range leaf.Marks {
			marks = append(marks, Mark{leaf.Field, leaf.Leaf, int(m.Start), int(m.End), int(m.Clause)})
		}
	}
	return marks
}
