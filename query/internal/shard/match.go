package shard

import (
	"context"
	"slices"

	"github.com/nearword/nearword/query/internal/plan"
)

// use binds a plan to each segment, unless it is the one that was bound last.
func (s *Local) use(ctx context.Context, p *plan.Plan) (err error) {
	s.ctx = ctx
	if s.plan == p {
		return nil
	}
	s.useLayout(p.Layout)
	s.plan = p
	for _, v := range s.views {
		v.scope(0)
		if v.clauses, err = v.bindClauses(p.Clauses); err != nil {
			return err
		}
	}
	return nil
}

// Cover implements plan.Shard.
func (s *Local) Cover(ctx context.Context, p *plan.Plan) (best plan.Coverage, err error) {
	if err := s.use(ctx, p); err != nil {
		return 0, err
	}
	for _, v := range s.views {
		coverage, err := v.cover()
		best = max(best, coverage)
		if err != nil || best == plan.WholeTitle || best == plan.AllWords && len(p.Title) == 0 {
			return best, err
		}
	}
	return best, ctx.Err()
}

func (v *view) cover() (plan.Coverage, error) {
	docs := v.match(v.plan.Tree)
	defer v.free(docs)
	docs.andNot(v.Dead())
	if v.keepHoldingWords(docs); docs.count() == 0 {
		return plan.SomeWords, nil
	}
	titles, err := v.findTitles(docs)
	if slices.ContainsFunc(titles, func(t titleHit) bool { return t.whole }) {
		return plan.WholeTitle, nil
	}
	return plan.AllWords, err
}

// Score implements plan.Shard.
func (s *Local) Score(ctx context.Context, p *plan.Plan) (*plan.Ranking, error) {
	if err := s.use(ctx, p); err != nil {
		return nil, err
	}
	total := &plan.Ranking{}
	for _, v := range s.views {
		floor := 0.0 // no document below it can be among the best
		if keep := p.Keep(); keep > 0 && len(total.Entries) == keep && p.Ahead == 0 {
			floor = total.Entries[keep-1].Score
		}
		ranking, err := v.search(floor)
		if err != nil {
			return nil, err
		}
		total.Merge(p, &ranking)
	}
	return total, s.addProximity(total.Entries)
}

func (v *view) search(floor float64) (ranking plan.Ranking, err error) {
	matches := v.match(v.plan.Tree)
	defer v.free(matches)
	matches.andNot(v.Dead())
	if err := v.applyFilter(matches); err != nil {
		return ranking, err
	}
	groups, err := v.openGroups()
	if err != nil {
		return ranking, err
	}
	if ranking.Matches, err = groups.count(matches); err != nil {
		return ranking, err
	}
	for _, facet := range v.plan.Facets {
		buckets, err := v.countFacet(facet, matches, groups)
		if err != nil {
			return ranking, err
		}
		ranking.Facets = append(ranking.Facets, buckets)
	}
	if found := ranking.Matches.Alone + len(ranking.Matches.Groups); found > 0 && v.plan.Depth > 0 {
		ranking.Entries, err = v.rank(matches, groups, found, floor)
	}
	return ranking, err
}

// match returns the documents that a node matches, deleted ones included.
func (v *view) match(n *plan.Node) set {
	var s set
	switch {
	case n == nil || n.Clause < 0 && len(n.Must)+len(n.Should) == 0:
		s = v.fullSet()
	case n.Clause >= 0:
		s = v.newSet()
		v.clauses[n.Clause].mark(s)
	case len(n.Should) > 0:
		s = v.newSet()
		for _, child := range n.Should {
			if child.Clause >= 0 {
				v.clauses[child.Clause].mark(s)
			} else {
				v.combine(s, set.or, child)
			}
		}
	}
	if n == nil {
		return s
	}
	for _, child := range n.Must {
		if s == nil {
			s = v.match(child)
		} else {
			v.combine(s, set.and, child)
		}
	}
	for _, child := range n.MustNot {
		v.combine(s, set.andNot, child)
	}
	return s
}

func (v *view) combine(s set, operation func(set, set), n *plan.Node) {
	other := v.match(n)
	operation(s, other)
	v.free(other)
}

// mark unions the bitmaps of all the clause's candidates into s.
func (c *clause) mark(s set) {
	for i := range c.candidates {
		for j := range c.candidates[i].lists {
			c.candidates[i].lists[j].Mark(s)
		}
	}
}

// keepHoldingWords drops the documents that lack a word of the query.
func (v *view) keepHoldingWords(docs set) {
	for _, n := range v.plan.Words {
		v.combine(docs, set.and, &plan.Node{Clause: n})
	}
}

func (v *view) applyFilter(matches set) error {
	if v.plan.Filter == nil {
		return nil
	}
	passing, err := v.plan.Filter.Eval(v.ctx, v.Segment)
	if err != nil {
		return err
	}
	s := v.newSet()
	defer v.free(s)
	passing.WriteDenseTo(s)
	matches.and(s)
	return nil
}
