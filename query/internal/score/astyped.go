package score

import (
	"context"

	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/match"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// asTypedSignal puts the documents that hold every word as it was typed above those
// that lack one, or have only a near word or a shared stem for it. It adds more than
// any of those can score, and so changes no order within either group.
var asTypedSignal = signal[bounded]{
	name:      "asTyped",
	reason:    "holds the words as typed",
	unboosted: true,
	applies:   func(p *plan.Plan) bool { return p.AsTypedFirst },
	open:      openAsTyped,
}

func openAsTyped(_ context.Context, matches *match.Matches, _ docset.Set, _ *match.Phrases) (bounded, error) {
	bonus := 0.0
	for _, clause := range matches.Plan.Clauses {
		bonus += float64(model.AsTypedBonus * clause.Boost * clause.IDF)
	}
	docs, err := matches.AsTyped()
	return &flatBonus{docs, bonus}, err
}
