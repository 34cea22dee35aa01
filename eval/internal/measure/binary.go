package measure

import "math"

// The measures in this file see a document as relevant or not.

func precision(r *Ranking, k int) float64 { return ratio(r.foundIn(k), k) }

func recall(r *Ranking, k int) float64 { return ratio(r.foundIn(k), r.relevant()) }

// relativePrecision is precision over the best precision possible at k.
func relativePrecision(r *Ranking, k int) float64 {
	return ratio(r.foundIn(k), min(k, r.relevant()))
}

func success(r *Ranking, k int) float64 { return float64(min(r.foundIn(k), 1)) }

func reciprocalRank(r *Ranking, k int) float64 {
	if ranks := r.relevantRanks(k); len(ranks) > 0 {
		return ratio(1, ranks[0])
	}
	return 0
}

func sumOfPrecisions(r *Ranking, k int) float64 {
	sum := 0.0
	for i, rank := range r.relevantRanks(k) {
		sum += ratio(i+1, rank)
	}
	return sum
}

func averagePrecision(r *Ranking, k int) float64 {
	return ratio(sumOfPrecisions(r, k), r.relevant())
}

// logOddsPrecision is Robertson's smoothed logit of average precision.
func logOddsPrecision(r *Ranking) float64 {
	sum := sumOfPrecisions(r, r.retrieved())
	return math.Log((1 + sum) / (1 + float64(r.relevant()) - sum))
}

func rPrecision(r *Ranking) float64 { return precision(r, r.relevant()) }

// precisionAtMultiple cuts the ranking at a multiple of the number of relevant
// documents. Like trec_eval, it rounds a fraction of a tenth or more up.
func precisionAtMultiple(r *Ranking, multiple float64) float64 {
	return precision(r, int(float64(multiple*float64(r.relevant()))+0.9))
}

// interpolatedPrecision is the best precision once a share of the relevant
// documents is found. trec_eval 10 rounds that share to the nearest document.
func interpolatedPrecision(r *Ranking, share float64) float64 {
	needed := int(math.Round(share * float64(r.relevant())))
	best := 0.0
	for i, rank := range r.relevantRanks(r.retrieved()) {
		if i+1 >= needed {
			best = max(best, ratio(i+1, rank))
		}
	}
	return best
}

func meanInterpolatedPrecision(r *Ranking, shares []float64) float64 {
	sum := 0.0
	for _, share := range shares {
		sum += interpolatedPrecision(r, share)
	}
	return ratio(sum, len(shares))
}

// binaryGain discounts each relevant document by the others ranked above it
// that are not.
func binaryGain(r *Ranking) float64 {
	sum := 0.0
	for i, rank := range r.relevantRanks(r.retrieved()) {
		misses := rank - 1 - i
		sum += 1 / math.Log2(float64(2+misses))
	}
	return ratio(sum, r.relevant())
}

func setPrecision(r *Ranking) float64 { return precision(r, r.retrieved()) }

func setRecall(r *Ranking) float64 { return recall(r, r.retrieved()) }

func setRelativePrecision(r *Ranking) float64 { return relativePrecision(r, r.retrieved()) }

func setAveragePrecision(r *Ranking) float64 {
	return ratio(r.found()*r.found(), r.retrieved()*r.relevant())
}

// setF is the harmonic mean of precision and recall, with a weight on recall.
func setF(r *Ranking, weight []float64) float64 {
	p, q := setPrecision(r), setRecall(r)
	return ratio((weight[0]+1)*p*q, weight[0]*p+q)
}

// utility puts a worth on each cell of the table of retrieved against relevant.
func utility(r *Ranking, worth []float64) float64 {
	found := r.found()
	noise, missed := r.retrieved()-found, r.relevant()-found
	sum := 0.0
	for i, n := range []int{found, noise, missed, r.CollectionSize - found - noise - missed} {
		sum += worth[i] * float64(n)
	}
	return sum
}
