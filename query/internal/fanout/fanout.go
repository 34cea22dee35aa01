// Package fanout makes many shards, here or on other machines, look like one.
package fanout

import (
	"context"
	"errors"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/internal/index/column"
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
		group.Go(func() error {
			return bug.Catch(func() (err error) {
				answers[i], err = ask(ctx, i)
				return err
			})
		})
	}
	return answers, group.Wait()
}

// Statistics implements plan.Shard.
func (s Shards) Statistics(ctx context.Context) (*plan.Statistics, error) {
	parts, err := askAll(ctx, s, func(ctx context.Context, i int) (*plan.Statistics, error) { return s[i].Statistics(ctx) })
	if err != nil {
		return nil, err
	}
	return plan.MergeStatistics(parts), nil
}

// Histograms implements plan.Shard.
func (s Shards) Histograms(ctx context.Context, fields []string) ([]column.Histogram, error) {
	parts, err := askAll(ctx, s, func(ctx context.Context, i int) ([]column.Histogram, error) { return s[i].Histograms(ctx, fields) })
	if err != nil {
		return nil, err
	}
	sums := make([]column.Histogram, len(fields))
	for _, part := range parts {
		if len(part) != len(fields) {
			return nil, errMismatch
		}
		for i := range sums {
			sums[i] = sums[i].Merge(part[i])
		}
	}
	return sums, nil
}

// LookUp implements plan.Shard.
func (s Shards) LookUp(ctx context.Context, layout *plan.Layout, lookups []plan.Lookup) ([][]plan.Term, error) {
	parts, err := askAll(ctx, s, func(ctx context.Context, i int) ([][]plan.Term, error) { return s[i].LookUp(ctx, layout, lookups) })
	if err != nil {
		return nil, err
	}
	found := make([][]plan.Term, len(lookups))
	for _, part := range parts {
		if len(part) != len(lookups) {
			return nil, errMismatch
		}
		for i := range found {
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

// Rank implements plan.Shard.
func (s Shards) Rank(ctx context.Context, p *plan.Plan, selection *plan.Selection) (*plan.Ranking, error) {
	parts, err := askAll(ctx, s, func(ctx context.Context, i int) (*plan.Ranking, error) { return s[i].Rank(ctx, p, selection) })
	if err != nil {
		return nil, err
	}
	total := &plan.Ranking{}
	for shard, part := range parts {
		for i := range part.Entries {
			part.Entries[i].Address.Shard = shard
		}
		total.Merge(selection, part)
	}
	return total, nil
}

// Fetch implements plan.Shard. It answers up to the first entry that its own shard
// has left out.
func (s Shards) Fetch(ctx context.Context, planID int, request *plan.FetchRequest) ([]plan.Fetched, error) {
	parts, err := askAll(ctx, s, func(ctx context.Context, i int) ([]plan.Fetched, error) {
		own := *request
		own.Addresses = slices.DeleteFunc(slices.Clone(own.Addresses), func(a plan.Address) bool { return a.Shard != i })
		if len(own.Addresses) == 0 {
			return nil, nil
		}
		fetched, err := s[i].Fetch(ctx, planID, &own)
		if err == nil && len(fetched) == 0 {
			return nil, errMismatch
		}
		return fetched, err
	})
	if err != nil {
		return nil, err
	}
	var fetched []plan.Fetched
	for _, address := range request.Addresses {
		part := parts[address.Shard]
		if len(part) == 0 {
			break
		}
		fetched, parts[address.Shard] = append(fetched, part[0]), part[1:]
	}
	return fetched, nil
}
