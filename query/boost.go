package query

import (
	"context"
	"slices"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/query/internal/interpret"
	"github.com/nearword/nearword/query/internal/plan"
)

// rankBoosts ranks the values of the fields that boost a query, over all shards. It
// leaves out a field without any, so that such a field changes no score.
func (c collection) rankBoosts(ctx context.Context, q *Query) (boosts []plan.Boost, err error) {
	texts := q.Boost
	if len(texts) == 0 {
		texts = c.profile.Settings.Boost
	}
	var (
		fields        []string
		lowerIsBetter []bool
	)
	for _, text := range texts {
		if field, lower := document.ParseBoost(text); text != "" {
			fields, lowerIsBetter = append(fields, field), append(lowerIsBetter, lower)
		}
	}
	if len(fields) == 0 {
		return nil, nil
	}
	histograms, err := c.shard.Histograms(ctx, fields)
	if err != nil {
		return nil, err
	}
	docs := c.profile.Statistics.Docs
	for i, field := range fields {
		switch {
		case len(histograms[i].Bins) > 0:
			boosts = append(boosts, plan.NewBoost(field, histograms[i], docs, lowerIsBetter[i]))
		case docs > 0 && !q.AllowUnknownFields && !settingsBoost(c.profile, field):
			return nil, refuseBoost(c.profile, field)
		}
	}
	return boosts, nil
}

func refuseBoost(profile *interpret.Profile, field string) error {
	if !profile.Knows(field) {
		return fault.In("boost", "%s", fault.NoField(field, profile.Names))
	}
	return fault.In("boost", "no document has a number or a date in %.80q; a date must start with its year, as 2024-03-01 does", field)
}

// settingsBoost reports whether the settings boost by a field. Its documents may be yet
// to come, so it is no mistake if none has it.
func settingsBoost(profile *interpret.Profile, field string) bool {
	return slices.ContainsFunc(profile.Settings.Boost, func(text string) bool {
		name, _ := document.ParseBoost(text)
		return name == field
	})
}
