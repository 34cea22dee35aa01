package measure

import (
	"math"
	"slices"
)

// The measures in this file credit a document with the gain of its grade.

// gains are the parameters of a graded measure. A grade's gain is the grade
// itself unless byGrade says otherwise.
type gains struct {
	byGrade     map[int]float64
	persistence float64 // the chance that a reader goes on to the next rank
}

func (g gains) of(grade int) float64 {
	if gain, ok := g.byGrade[grade]; ok {
		return gain
	}
	return float64(max(grade, 0))
}

func (g gains) ofAll(grades []int) []float64 {
	all := make([]float64, len(grades))
	for i, grade := range grades {
		all[i] = g.of(grade)
	}
	return all
}

// ideal returns the gains of the best ranking possible.
func (g gains) ideal(r *Ranking) []float64 {
	ideal := slices.DeleteFunc(g.ofAll(r.Judged), func(gain float64) bool { return gain <= 0 })
	slices.Sort(ideal)
	slices.Reverse(ideal)
	return ideal
}

// A curve holds the discounted cumulative gain after 0, 1, 2... documents
// (Järvelin and Kekäläinen, 2002).
type curve []float64

func cumulate(gains []float64) curve {
	c := make(curve, len(gains)+1)
	for i, gain := range gains {
		c[i+1] = c[i]
		if gain != 0 {
			c[i+1] += gain / math.Log2(float64(i+2))
		}
	}
	return c
}

func (c curve) at(k int) float64 { return c[min(k, len(c)-1)] }

func (c curve) end() float64 { return c[len(c)-1] }

func dcg(r *Ranking, g gains) float64 { return cumulate(g.ofAll(r.Grades)).end() }

func idealDCG(r *Ranking, g gains) float64 { return cumulate(g.ideal(r)).end() }

func ndcg(r *Ranking, g gains) float64 { return ratio(dcg(r, g), idealDCG(r, g)) }

func ndcgAt(r *Ranking, k int) float64 {
	var g gains
	return ratio(cumulate(g.ofAll(r.top(k))).end(), cumulate(g.ideal(r)).at(k))
}

// ndcgAtRelevant averages nDCG at the rank of each document that has a gain.
// One that was not retrieved gets the nDCG of the whole ranking.
func ndcgAtRelevant(r *Ranking, g gains) float64 {
	actual, ideal := g.ofAll(r.Grades), g.ideal(r)
	got, best := cumulate(actual), cumulate(ideal)
	sum, missed := 0.0, len(ideal)
	for i, gain := range actual {
		if gain > 0 {
			sum += ratio(got.at(i+1), best.at(i+1))
			missed--
		}
	}
	sum += float64(missed) * ratio(got.end(), best.end())
	return ratio(max(sum, 0), len(ideal))
}

// ndcgAtSteps averages nDCG at each rank where the ideal ranking's gain steps
// down. As in trec_eval, the end of the ranking counts too if it lies two or
// more ranks past the last step.
func ndcgAtSteps(r *Ranking, g gains) float64 {
	if r.relevant() == 0 {
		return 0
	}
	ideal := g.ideal(r)
	got, best := cumulate(g.ofAll(r.Grades)), cumulate(ideal)
	var steps []int
	for k := 1; k <= len(ideal); k++ {
		if k == len(ideal) || ideal[k] != ideal[k-1] {
			steps = append(steps, k)
		}
	}
	if r.retrieved() > len(ideal)+1 {
		steps = append(steps, r.retrieved())
	}
	sum := 0.0
	for _, k := range steps {
		sum += ratio(got.at(k), best.at(k))
	}
	return ratio(sum, len(steps))
}

// normalisedGain discounts each gain by how far the ranking has fallen behind
// the ideal one, in which every rank is worth at least 1.
func normalisedGain(r *Ranking, g gains) float64 {
	ideal := g.ideal(r)
	var sum, behind, possible float64
	for i, gain := range g.ofAll(r.Grades) {
		worth := 1.0
		if i < len(ideal) {
			worth = max(worth, ideal[i])
		}
		behind += worth - gain
		if gain != 0 {
			sum += gain / math.Log2(2+behind)
		}
	}
	for _, gain := range ideal {
		possible += gain
	}
	return ratio(sum, possible)
}

// rankBiasedPrecision is the gain per document read (Moffat and Zobel, 2008).
// A topic's gains are first scaled into [0, 1] if they stray outside it.
func rankBiasedPrecision(r *Ranking, g gains) float64 {
	low, high := 0.0, 0.0
	for _, gain := range g.ofAll(r.Judged) {
		low, high = min(low, gain), max(high, gain)
	}
	for _, gain := range g.byGrade {
		low, high = min(low, gain), max(high, gain)
	}
	if low == 0 {
		high = max(high, 1)
	}
	sum, reach := 0.0, 1.0
	for _, grade := range r.Grades {
		if grade >= 0 {
			sum += reach * (g.of(grade) - low) / (high - low)
		}
		reach *= g.persistence
	}
	return (1 - g.persistence) * sum
}
