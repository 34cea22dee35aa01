package score

import (
	"context"

	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/match"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// allWordsSignal rewards a document that holds every word of a short query, so that
// a near word which completes the query beats a rare exact word alone.
var allWordsSignal = signal[bounded]{
	name:    "allWords",
	reason:  "holds every word",
	applies: func(p *plan.Plan) bool { return p.WantsAll && len(p.Words) > 1 },
	open:    openAllWords,
}

func openAllWords(_ context.Context, matches *match.Matches, _ docset.Set, _ *match.Phrases) (bounded, error) {
	p, bonus := matches.Plan, 0.0
	for _, word := range p.Words {
		bonus += model.AllWordsBonus * p.Clauses[word].IDF / float64(len(p.Words)-1)
	}
	return &flatBonus{matches.Complete(), bonus}, nil
}

// A flatBonus is the same for every document of a set.
type flatBonus struct {
	docs  docset.Set
	bonus float64
}

func (f *flatBonus) add(_ context.Context, sums []float64, docs []uint32) error {
	for i, doc := range docs {
		if f.docs.Has(doc) {
			sums[i] += f.bonus
		}
	}
	return nil
}

func (f *flatBonus) bound() bound { return bound{earners: f.docs, least: f.bonus, most: f.bonus} }
