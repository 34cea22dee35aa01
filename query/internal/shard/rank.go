package shard

import (
	"slices"

	"github.com/nearword/nearword/query/internal/plan"
)

const (
	fullBatch = 4096 // documents, whose sums fit a fast cache
	maxBatch  = 1 << 16

	// Scoring a document costs about as much as bounding this many postings.
	scoringCost = 16
)

// rank returns the best of the matches, and empties the set of those that it
// scores.
func (v *view) rank(matches set, groups *groups, found int, floor float64) (_ []plan.Entry, err error) {
	c, err := v.newCollector(groups, floor)
	if err != nil {
		return nil, err
	}
	if v.titles, err = v.findTitles(matches); err != nil {
		return nil, err
	}
	scored := slices.ContainsFunc(v.clauses, func(c clause) bool { return c.Boost > 0 })
	switch {
	case v.plan.Exhaustive || c.few(found):
		c.addAll(matches)
	case v.plan.Ahead > 0 || len(c.sorts) > 0 && !scored:
		c.sorts[0].walk(c, matches)
	case !scored:
		c.walkIDs(matches)
	default:
		for _, title := range v.titles {
			if matches.take(title.doc) {
				c.add(title.doc)
			}
		}
		v.listUnits()
		if v.plan.AllBonus > 0 {
			v.rankComplete(c, matches)
		}
		v.prune(c, matches, 0)
	}
	return c.finish()
}

// few reports whether scoring n hits is cheaper than finding out which need it.
func (c *collector) few(n int) bool { return n-c.keep <= max(c.keep, c.postings/scoringCost) }

// rankComplete takes from matches, and ranks, those that earn the bonus for
// holding every word. The bounds for all others then need not allow for it.
func (v *view) rankComplete(c *collector, matches set) {
	complete := v.newSet()
	defer v.free(complete)
	copy(complete, matches)
	v.keepHoldingWords(complete)
	matches.andNot(complete)
	if c.few(complete.count()) {
		c.addAll(complete)
	} else {
		v.prune(c, complete, v.plan.AllBonus)
	}
}
