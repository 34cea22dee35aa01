// Package fanout makes many shards, here or on other machines, look like one.
package fanout

import (
	"context"
	"errors"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/nearword/nearword/query/internal/plan"
)

// Shards is a plan.Shard that asks all of its shards at once, and adds up their
// answers. If one fails, so does the search.
type Shards []plan.Shard

var errMismatch = errors.New("a shard's answer does not fit the question")

func askAll[T any](ctx context.Context, shards Shards, ask func(context.Context, int) (T, error)) ([]T, error) {
	answers := make([]T, len(shards))
	group, ctx := errgroup.WithContext(ctx)
	for i := range shards {
		group.Go(func() (err error) {
			answers[i], err = ask(ctx, i)
			return err
		})
	}
	return answers, group.Wait()
}

// Overview implements plan.Shard.
func (s Shards) Overview(ctx context.Context) (*plan.Overview, error) {
	parts, err := askAll(ctx, s, func(ctx context.Context, i int) (*plan.Overview, error) { return s[i].Overview(ctx) })
	if err != nil {
		return nil, err
	}
	return plan.MergeOverviews(parts), nil
}

// Gather implements plan.Shard.
func (s Shards) Gather(ctx context.Context, layout *plan.Layout, lookups []plan.Lookup) ([][]plan.Term, error) {
	parts, err := askAll(ctx, s, func(ctx context.Context, i int) ([][]plan.Term, error) { return s[i].Gather(ctx, layout, lookups) })
	if err != nil {
		return nil, err
	}
	found := make([][]plan.Term, len(lookups))
	for i := range found {
		for _, part := range parts {
			if len(part) != len(lookups) {
				return nil, errMismatch
			}
			found[i] = plan.MergeTerms(found[i], part[i])
		}
	}
	return found, nil
}

// Cover implements plan.Shard.
func (s Shards) Cover(ctx context.Context, p *plan.Plan) (plan.Coverage, error) {
	parts, err := askAll(ctx, s, func(ctx context.Context, i int) (plan.Coverage, error) { return s[i].Cover(ctx, p) })
	return slices.Max(append(parts, plan.SomeWords)), err
}

// Score implements plan.Shard.
func (s Shards) Score(ctx context.Context, p *plan.Plan) (*plan.Ranking, error) {
	parts, err := askAll(ctx, s, func(ctx context.Context, i int) (*plan.Ranking, error) { return s[i].Score(ctx, p) })
	if err != nil {
		return nil, err
	}
	total := &plan.Ranking{}
	for shard, part := range parts {
		for i := range part.Entries {
			part.Entries[i].Address.Shard = shard
		}
		total.Merge(p, part)
	}
	return total, nil
}

// Fetch implements plan.Shard.
func (s Shards) Fetch(ctx context.Context, wants []plan.Want) ([]plan.Fetched, error) {
	own := make([][]plan.Want, len(s))
	for _, want := range wants {
		own[want.Address.Shard] = append(own[want.Address.Shard], want)
	}
	parts, err := askAll(ctx, s, func(ctx context.Context, i int) ([]plan.Fetched, error) {
		if len(own[i]) == 0 {
			return nil, nil
		}
		return s[i].Fetch(ctx, own[i])
	})
	if err != nil {
		return nil, err
	}
	fetched := make([]plan.Fetched, len(wants))
	for i, want := range wants {
		part := &parts[want.Address.Shard]
		if len(*part) == 0 {
			return nil, errMismatch
		}
		fetched[i], *part = (*part)[0], (*part)[1:]
	}
	return fetched, nil
}
