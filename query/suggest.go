package query

import (
	"context"
	"errors"

	"github.com/nearword/nearword/query/internal/interpret"
	"github.com/nearword/nearword/query/internal/plan"
)

// suggest returns the best correction of a query, if there is one that finds
// something without any typo being forgiven.
func (s *search) suggest(ctx context.Context, reading *interpret.Reading, r *ranking) (_ string, err error) {
	text := s.query.text()
	if s.query.Typos == Typos0 && r.total == 0 { // it has no candidates to offer, so read it again
		text.Distance = interpret.Auto
		if reading, err = s.interpreter.Read(ctx, text); err != nil {
			return "", err
		}
	}
	corrections, err := s.corrections(ctx, reading)
	if err != nil {
		return "", err
	}
	for _, correction := range corrections {
		text.Text, text.Distance = correction, 0
		if found, err := s.findsAny(ctx, text); err != nil {
			return "", err
		} else if found {
			return correction, nil
		}
	}
	return "", nil
}

// corrections returns other spellings of a text, judged by its best hit.
func (s *search) corrections(ctx context.Context, reading *interpret.Reading) ([]string, error) {
	if !reading.HasDoubts() {
		return nil, nil
	}
	best, err := s.bestHit(ctx, reading.Plan)
	if best == nil || err != nil {
		return nil, err
	}
	fetched, err := s.shard.Fetch(ctx, reading.Plan.ID, &plan.FetchRequest{Addresses: []plan.Address{best.Address}, Clauses: true})
	if err != nil {
		return nil, err
	}
	return s.interpreter.Corrections(ctx, reading, fetched[0].Clauses, s.query.SuggestFrom)
}

// findsAny reports whether a text has a hit under the search's filter. Nothing is scored.
func (s *search) findsAny(ctx context.Context, text interpret.Text) (bool, error) {
	reading, err := s.interpreter.Read(ctx, text)
	if _, refused := errors.AsType[*Error](err); refused {
		return false, nil // a correction can take the text past a limit
	} else if err != nil {
		return false, err
	}
	ranked, err := s.shard.Rank(ctx, reading.Plan, &plan.Selection{Filter: s.filter})
	if err != nil {
		return false, err
	}
	return ranked.Hits.Total() > 0, nil
}
