package shard

import (
	"cmp"
	"slices"

	"github.com/nearword/nearword/internal/postings"
	"github.com/nearword/nearword/query/internal/plan"
)

const (
	// With no more than this many matches beyond those wanted, working out bounds
	// costs more than scoring all.
	fewMatches = 64
	fullBatch  = 4096 // documents, whose sums fit a fast cache
	maxBatch   = 1 << 16
	// slack covers the rounding by which a bound may fall short of a score.
	slack = 1 + 1e-9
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
	case v.plan.Exhaustive || found-fewMatches <= c.keep:
		c.addAll(matches)
	case len(v.plan.Sort) > 0:
		c.sorts[0].walk(c, matches)
	case !scored:
		c.walkIDs(matches)
	default:
		for _, title := range v.titles {
			matches.take(title.doc)
			c.add(title.doc)
		}
		v.listUnits()
		if v.plan.AllBonus > 0 {
			v.rankComplete(c, matches)
		}
		v.prune(c, matches, 0)
	}
	return c.finish()
}

// rankComplete takes from matches, and ranks, those that earn the bonus for
// holding every word. The bounds for all others then need not allow for it.
func (v *view) rankComplete(c *collector, matches set) {
	complete := v.newSet()
	defer v.free(complete)
	copy(complete, matches)
	v.keepHoldingWords(complete)
	matches.andNot(complete)
	if complete.count()-fewMatches <= c.keep {
		c.addAll(complete)
	} else {
		v.prune(c, complete, v.plan.AllBonus)
	}
}

// A unit is one list of one candidate, with bounds on what a document can score
// if this is the first list, in the order of units, through which it scores.
type unit struct {
	list          *postings.List
	clause, order int
	scale         float64 // the candidate's score at full saturation
	own           float64 // the most frequency that this list gives
	siblings      float64 // the most that the candidate's later lists give
	others        float64 // the most that later units score for other clauses
	reach         float64 // the most that this unit and later ones score
}

// listUnits fills v.units with the lists that score, those of the most promising
// candidates first.
func (v *view) listUnits() {
	clear(v.units)
	units := v.units[:0]
	for n := range v.clauses {
		cl := &v.clauses[n]
		for i := 0; i < len(cl.candidates) && cl.Boost > 0; i++ {
			c, first := &cl.candidates[i], len(units)
			for j := range c.lists {
				u := unit{list: &c.lists[j], clause: n, scale: cl.Boost * cl.IDF * c.Weight * slack}
				for block := range u.list.Blocks() {
					u.own = max(u.own, v.mostFrequency(u.list, block))
				}
				units = append(units, u)
			}
			own, sum := units[first:], 0.0
			slices.SortFunc(own, func(a, b unit) int { return cmp.Compare(a.list.Count, b.list.Count) })
			for j := len(own) - 1; j >= 0; j-- {
				own[j].siblings, sum = sum, sum+own[j].own
			}
			for j := range own {
				own[j].reach, own[j].order = own[j].scale*saturate(sum, v.plan.K1), first+j // for now, the keys to sort by
			}
		}
	}
	slices.SortFunc(units, func(a, b unit) int {
		if a.reach != b.reach {
			return cmp.Compare(b.reach, a.reach)
		}
		return a.order - b.order
	})

	most, total := make([]float64, len(v.clauses)), 0.0
	for i := len(units) - 1; i >= 0; i-- {
		u := &units[i]
		u.others = total - most[u.clause]
		most[u.clause] = max(most[u.clause], u.scale*saturate(u.own+u.siblings, v.plan.K1))
		total = u.others + most[u.clause]
		u.reach = total
	}
	v.units = units
}

// norm returns the parameters by which a field's frequencies are normalised.
// Under flat scoring a document is at least as long as any one field, so the
// field's own length gives a bound.
func (v *view) norm(field int) (weight, b, mean float64) {
	f := &v.fields[field]
	if v.plan.Flat != 0 {
		return f.Weight, v.plan.FlatB, v.plan.Flat
	}
	return f.Weight, f.B, f.Mean
}

// mostFrequency bounds the normalised frequency of the documents of a block.
func (v *view) mostFrequency(list *postings.List, block int) float64 {
	weight, b, mean := v.norm(list.Field)
	bound := list.BlockBound(block)
	perOccurrence := 1 / float64(bound.MaxFreq)
	return weight / ((1-b)*perOccurrence + b*max(bound.MinRatio, perOccurrence)/mean)
}

// prune scores those documents of the set that could be among the best, in the
// manner of MaxScore. Each gets bonus on top of what its words score.
func (v *view) prune(c *collector, docs set, bonus float64) {
	c.flush()
	for i := 0; i < len(v.units) && c.err == nil; i++ {
		u := &v.units[i]
		if u.reach+bonus*slack < c.floor {
			return
		}
		weight, b, mean := v.norm(u.list.Field)
		lengths := v.fields[u.list.Field].lengths
		for block := range u.list.Blocks() {
			needed := u.needed(c.floor-bonus*slack, v.plan.K1)
			if v.mostFrequency(u.list, block) < needed {
				continue
			}
			// weight × freq / (1 - b + b × length / mean) ≥ needed, without dividing
			fixed, perWord := needed*(1-b)/weight, needed*b/mean/weight
			numbers, freqs := u.list.Decode(block, &v.block)
			lengths.Contents(v.lengths[:], numbers)
			for j, doc := range numbers {
				if float64(freqs[j]) >= fixed+perWord*float64(v.lengths[j]) && docs.take(doc) {
					c.add(doc)
				}
			}
		}
	}
	if c.flush(); c.floor <= bonus*slack { // even a match that no word scores for may be wanted
		c.addAll(docs)
	}
}

// needed returns the frequency that the unit's list must give a document for it
// to reach a score.
func (u *unit) needed(score, k1 float64) float64 {
	const unreachable = 1e100
	saturation := (score - u.others) / u.scale
	switch {
	case saturation <= 0:
		return 0
	case saturation >= 1:
		return unreachable
	}
	return max(k1*saturation/(1-saturation)/slack-u.siblings, 0)
}
