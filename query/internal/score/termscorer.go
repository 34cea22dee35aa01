package score

import (
	"cmp"
	"math"
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/lookup"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// slack covers the rounding by which a bound may miss a score.
const slack = 1 + 1e-9

// A termScorer is one list of one candidate. It bounds the score of a document for
// which this is the first list, in MaxScore's order, that it scores through.
type termScorer struct {
	list   *postings.List
	norm   *fieldNorm
	k1     float64
	clause int

	scale float64 // the candidate's score at full saturation
	least float64 // the same, with the worst fit; 0 if the list alone assures no score

	blockMax []float64 // the greatest frequency that each block gives
	own      float64   // the greatest frequency that the list gives
	siblings float64   // the greatest frequency that the candidate's later lists add

	others   float64 // the most that later lists score for other clauses
	maxScore float64 // the most that this list and all later ones score
}

// frequencyFor returns the frequency that the list must give a document for it to reach a score.
func (t *termScorer) frequencyFor(score float64) float64 {
	const unreachable = 1e100
	saturation := (score - t.others) / t.scale
	switch {
	case saturation <= 0:
		return 0
	case saturation >= 1:
		return unreachable
	}
	return max(t.k1*saturation/(1-saturation)/slack-t.siblings, 0)
}

// A fieldNorm is how a field's counts become frequencies. Under plain BM25 a document
// is at least as long as any one field, so the field's own length gives an upper bound.
type fieldNorm struct {
	weight, b, meanLength float64
	lengths               *segment.Lengths
}

// termScorers are those of all lists that score in one segment.
type termScorers struct {
	sorted []termScorer // those of the candidates that can score most come first

	unsorted []termScorer
	keys     []uint64
	norms    []fieldNorm // by field
	bounds   arena.Of[float64]
}

func (ts *termScorers) open(q *Query) {
	ts.setNorms(q)
	for clause, c := range q.scoringCandidates {
		first := len(ts.unsorted)
		maxScore := ts.addCandidate(q, clause, c)
		for i := first; i < len(ts.unsorted); i++ { // integers sort several times faster than structs
			ts.keys = append(ts.keys, uint64(^math.Float32bits(float32(maxScore)))<<32|uint64(i))
		}
	}
	slices.Sort(ts.keys)
	for _, key := range ts.keys {
		ts.sorted = append(ts.sorted, ts.unsorted[uint32(key)])
	}

	// A clause scores for its best candidate alone, so its lists do not add up.
	byClause, total := ts.bounds.Take(len(q.Clauses)), 0.0
	for i := len(ts.sorted) - 1; i >= 0; i-- {
		t := &ts.sorted[i]
		t.others = total - byClause[t.clause]
		byClause[t.clause] = max(byClause[t.clause], t.scale*saturate(t.own+t.siblings, t.k1))
		total = t.others + byClause[t.clause]
		t.maxScore = total
	}
}

// close lets go of the segment, and keeps the memory.
func (ts *termScorers) close() {
	clear(ts.sorted)
	clear(ts.unsorted)
	clear(ts.norms)
	ts.sorted, ts.unsorted, ts.keys, ts.norms = ts.sorted[:0], ts.unsorted[:0], ts.keys[:0], ts.norms[:0]
	ts.bounds.Reset()
}

func (ts *termScorers) setNorms(q *Query) {
	for _, field := range q.Segment.Layout.Fields {
		var norm fieldNorm
		if field.Lengths != nil {
			norm = fieldNorm{field.Weight, field.B, field.MeanLength, field.Lengths}
		}
		if plain := q.Plan.Plain; plain != nil {
			norm.b, norm.meanLength = plain.B, plain.MeanLength
		}
		ts.norms = append(ts.norms, norm)
	}
}

// addCandidate adds a candidate's lists, the shortest first, and returns the most
// that it can score.
func (ts *termScorers) addCandidate(q *Query, clause int, c *lookup.Candidate) float64 {
	first := len(ts.unsorted)
	scale := q.Clauses[clause].Boost * q.Clauses[clause].IDF * c.Weight
	least := scale * worstFit(q.Plan, c) / slack
	for i := range c.Lists {
		list := &c.Lists[i]
		t := termScorer{list: list, norm: &ts.norms[list.Field], k1: q.Plan.K1, clause: clause, scale: scale * slack, least: least}
		t.blockMax = ts.bounds.Take(list.Blocks())
		fixed, perWord := 1-t.norm.b, t.norm.b/t.norm.meanLength
		for block := range t.blockMax {
			t.blockMax[block] = t.norm.weight / list.BlockBound(block).Least(fixed, perWord)
			t.own = max(t.own, t.blockMax[block])
		}
		ts.unsorted = append(ts.unsorted, t)
	}
	own, sum := ts.unsorted[first:], 0.0
	slices.SortFunc(own, func(a, b termScorer) int { return cmp.Compare(a.list.Count, b.list.Count) })
	for i := len(own) - 1; i >= 0; i-- {
		own[i].siblings = sum
		sum += own[i].own
	}
	return scale * saturate(sum, q.Plan.K1)
}

// worstFit returns the least factor that a candidate's score can have beside what
// one of its lists gives, or 0 if that list does not tell.
func worstFit(p *plan.Plan, c *lookup.Candidate) float64 {
	switch {
	case c.Phrase != nil || p.Plain != nil && len(p.Layout.Fields) > 1:
		return 0
	case p.Plain == nil && c.Stem != "":
		return 1 - model.FormShare
	}
	return 1
}
