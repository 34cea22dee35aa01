package shard

import (
	"cmp"
	"math"
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/plan"
)

// slack covers the rounding by which a bound may miss a score.
const slack = 1 + 1e-9

// A unit is one list of one candidate, with bounds on what a document can score
// if this is the first list, in the order of units, through which it scores.
type unit struct {
	list     *postings.List
	blocks   []float64 // the most frequency that each gives
	clause   int
	scale    float64 // the candidate's score at full saturation
	least    float64 // the same, with the worst fit; 0 if the list alone assures no score
	own      float64 // the most frequency that this list gives
	siblings float64 // the most that the candidate's later lists give
	others   float64 // the most that later units score for other clauses
	reach    float64 // the most that this unit and later ones score
}

// listUnits fills v.units with the lists that score, those of the most promising
// candidates first.
func (v *view) listUnits() {
	clear(v.unordered)
	v.unordered, v.keys = v.unordered[:0], v.keys[:0]
	for n := range v.clauses {
		cl := &v.clauses[n]
		for i := 0; i < len(cl.candidates) && cl.Boost > 0; i++ {
			first := len(v.unordered)
			promise := v.addUnits(n, &cl.candidates[i])
			for j := first; j < len(v.unordered); j++ { // integers sort several times faster than units
				v.keys = append(v.keys, uint64(^math.Float32bits(float32(promise)))<<32|uint64(j))
			}
		}
	}
	slices.Sort(v.keys)
	clear(v.units)
	v.units = v.units[:0]
	for _, place := range v.keys {
		v.units = append(v.units, v.unordered[uint32(place)])
	}

	most, total := v.weights.Take(len(v.clauses)), 0.0
	for i := len(v.units) - 1; i >= 0; i-- {
		u := &v.units[i]
		u.others = total - most[u.clause]
		most[u.clause] = max(most[u.clause], u.scale*saturate(u.own+u.siblings, v.plan.K1))
		total = u.others + most[u.clause]
		u.reach = total
	}
}

// addUnits adds a candidate's lists to v.unordered, the shortest first, and returns
// the most that it can score.
func (v *view) addUnits(clause int, c *candidate) float64 {
	cl, first := &v.clauses[clause], len(v.unordered)
	scale := cl.Boost * cl.IDF * c.Weight
	for i := range c.lists {
		u := unit{list: &c.lists[i], clause: clause, scale: scale * slack, least: scale * v.worstFit(c) / slack}
		u.blocks, u.own = v.boundBlocks(u.list)
		v.unordered = append(v.unordered, u)
	}
	own, sum := v.unordered[first:], 0.0
	slices.SortFunc(own, func(a, b unit) int { return cmp.Compare(a.list.Count, b.list.Count) })
	for i := len(own) - 1; i >= 0; i-- {
		own[i].siblings = sum
		sum += own[i].own
	}
	return scale * saturate(sum, v.plan.K1)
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

// boundBlocks bounds the normalised frequency in each block of a list, and in all.
func (v *view) boundBlocks(list *postings.List) (blocks []float64, most float64) {
	weight, b, mean := v.norm(list.Field)
	blocks, perWord := v.weights.Take(list.Blocks()), b/mean
	for block := range blocks {
		blocks[block] = weight / list.BlockBound(block).Least(1-b, perWord)
		most = max(most, blocks[block])
	}
	return blocks, most
}

// worstFit returns the least factor that a candidate's score can have beside what
// one of its lists gives, or 0 if that list does not tell.
func (v *view) worstFit(c *candidate) float64 {
	switch {
	case c.Phrase != nil || v.plan.Flat != 0 && len(v.layout.Fields) > 1:
		return 0
	case v.plan.Flat == 0 && c.Stem != "":
		return 1 - plan.FormShare
	}
	return 1
}

// prune scores those documents of the set that could be among the best, in the
// manner of MaxScore. Each gets bonus on top of what its words score.
func (v *view) prune(c *collector, docs set, bonus float64) {
	c.flush()
	for i := 0; i < len(v.units) && c.err == nil; i++ {
		u := &v.units[i]
		switch {
		case u.reach+bonus*slack < c.floor:
			return
		case u.others == 0 && u.least > 0 && u.list.Count > c.keep && !c.groups.any():
			v.skim(c, u, docs, bonus)
		default:
			v.sweep(c, u, docs, bonus)
		}
	}
	if c.flush(); c.floor <= bonus*slack { // even a match that no word scores for may be wanted
		c.addAll(docs)
	}
}

// A prospect is a document, and the normalised frequency that a list gives it.
type prospect struct {
	frequency float64
	doc       uint32
}

// appendProspects appends the documents of the set to which a block of a list gives
// at least the needed frequency.
func (v *view) appendProspects(dst []prospect, list *postings.List, block int, needed float64, docs set) []prospect {
	weight, b, mean := v.norm(list.Field)
	// weight × freq / (1 - b + b × length / mean) ≥ needed, without dividing
	fixed, perWord := needed*(1-b)/weight, needed*b/mean/weight
	numbers, freqs := list.DecodeReaching(block, &v.block, fixed, perWord)
	lengths := v.lengths[:len(numbers)]
	v.fields[list.Field].lengths.Contents(lengths, numbers)
	for i, length := range lengths {
		if freq := float64(freqs[i]); freq >= fixed+perWord*float64(length) && docs.has(numbers[i]) {
			dst = append(dst, prospect{weight * freq / lengthNorm(length, b, mean), numbers[i]})
		}
	}
	return dst
}

// sweep gives the collector a unit's prospects as it meets them.
func (v *view) sweep(c *collector, u *unit, docs set, bonus float64) {
	for block, most := range u.blocks {
		needed := u.needed(c.floor-bonus*slack, v.plan.K1)
		if most < needed {
			continue
		}
		v.prospects = v.appendProspects(v.prospects[:0], u.list, block, needed, docs)
		for _, p := range v.prospects {
			docs.take(p.doc)
			c.add(p.doc)
		}
	}
}

// skim is sweep for a unit that no other word adds to. What its list gives a
// document is then close to the score, and never above it, so the floor can rise
// before anything is scored. It reads the most promising blocks first.
func (v *view) skim(c *collector, u *unit, docs set, bonus float64) {
	v.prospects = v.prospects[:0]
	best := greatest{v.greatest[:0], c.keep}
	for _, most := range u.blocks {
		best.offer(most)
	}
	promising := slices.Min(best.heap)

	best.heap = best.heap[:0]
	needed := u.needed(c.floor-bonus*slack, v.plan.K1)
	for _, first := range [...]bool{true, false} {
		for block, most := range u.blocks {
			if (most >= promising) != first || most < needed {
				continue
			}
			known := len(v.prospects)
			v.prospects = v.appendProspects(v.prospects, u.list, block, needed, docs)
			for _, p := range v.prospects[known:] {
				best.offer(p.frequency)
			}
			if len(best.heap) == c.keep {
				c.floor = max(c.floor, u.least*saturate(best.heap[0], v.plan.K1)+bonus/slack)
				needed = u.needed(c.floor-bonus*slack, v.plan.K1)
			}
		}
	}
	v.greatest = best.heap
	for _, p := range v.prospects {
		if p.frequency*slack >= needed {
			docs.take(p.doc)
			c.add(p.doc)
		}
	}
}

// greatest keeps the size greatest values offered, with the least of them first.
type greatest struct {
	heap []float64
	size int
}

func (g *greatest) offer(value float64) {
	if len(g.heap) < g.size {
		g.heap = append(g.heap, value)
		if len(g.heap) == g.size {
			slices.Sort(g.heap)
		}
		return
	}
	if value <= g.heap[0] {
		return
	}
	i := 0
	for child := 1; child < len(g.heap); i, child = child, 2*child+1 {
		if child+1 < len(g.heap) && g.heap[child+1] < g.heap[child] {
			child++
		}
		if g.heap[child] >= value {
			break
		}
		g.heap[i] = g.heap[child]
	}
	g.heap[i] = value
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
