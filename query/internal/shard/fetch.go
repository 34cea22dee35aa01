package shard

import (
	"context"
	"errors"
	"slices"

	"github.com/nearword/nearword/query/internal/match"
	"github.com/nearword/nearword/query/internal/plan"
)

// Fetch implements plan.Shard. Documents are copies.
func (s *Local) Fetch(ctx context.Context, planID int, request *plan.FetchRequest) ([]plan.Fetched, error) {
	matched := s.matched(planID)
	if matched == nil {
		return nil, errors.New("hits were asked of a plan that this shard has not ranked")
	}
	documents := documentReader{fields: request.Fields, idField: s.snapshot.Settings().IDField}
	defer documents.release()
	fetched, size := make([]plan.Fetched, 0, min(len(request.Addresses), 64)), 0
	for _, address := range request.Addresses {
		f, err := s.fetch(ctx, &matched.segments[address.Segment], address.Doc, request, &documents)
		if err != nil {
			return nil, err
		}
		fetched, size = append(fetched, f), size+f.Size()
		if size >= plan.FetchBytes {
			break
		}
	}
	if request.Missing {
		s.addMissing(matched, request.Addresses[:len(fetched)], fetched)
	}
	return fetched, nil
}

// addMissing fills in the words that the document at each address lacks.
func (s *Local) addMissing(matched *matchedPlan, addresses []plan.Address, fetched []plan.Fetched) {
	var docs []uint32
	for number := range matched.segments {
		matches := &matched.segments[number].matches
		lacksWords := func(a plan.Address) bool { return a.Segment == number && !matches.Complete().Has(a.Doc) }
		docs = docs[:0]
		for _, address := range addresses {
			if lacksWords(address) {
				docs = append(docs, address.Doc)
			}
		}
		if len(docs) == 0 {
			continue
		}
		slices.Sort(docs)
		s.probe.Reset(docs, matches.Segment.Docs)
		missing := matches.Missing(&s.probe)
		for i, address := range addresses {
			if lacksWords(address) {
				index, _ := slices.BinarySearch(docs, address.Doc)
				fetched[i].Missing = missing[index]
			}
		}
	}
}

func (s *Local) fetch(ctx context.Context, m *matchedSegment, doc uint32, request *plan.FetchRequest, documents *documentReader) (f plan.Fetched, err error) {
	if request.Document {
		if f.JSON, err = documents.read(m.matches.Segment.Segment, doc); err != nil {
			return f, err
		}
	}
	if request.Marks {
		if m.marker == nil {
			if m.marker, err = match.NewMarker(&m.matches, s.phrases); err != nil {
				return f, err
			}
		}
		if f.Leaves, err = m.marker.Mark(ctx, doc, f.JSON); err != nil {
			return f, err
		}
	}
	if request.Clauses {
		if f.Clauses, err = s.scorer.Explain(&m.query, doc); err != nil {
			return f, err
		}
	}
	if request.Signals {
		if f.Signals, err = m.query.ExplainSignals(ctx, doc); err != nil {
			return f, err
		}
		f.Boost = m.query.ExplainBoost(doc)
	}
	return f, ctx.Err()
}
