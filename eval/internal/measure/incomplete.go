package measure

// The measures in this file tell unjudged documents from irrelevant ones.

// bpref charges each relevant document for the judged irrelevant ones above it
// (Buckley and Voorhees, 2004).
func bpref(r *Ranking) float64 {
	relevant := r.relevant()
	bound := min(relevant, len(r.Judged)-relevant)
	sum, above := 0.0, 0
	for _, grade := range r.Grades {
		if grade >= r.Level {
			sum += 1 - ratio(min(above, relevant), bound)
		} else if grade >= 0 {
			above++
		}
	}
	return ratio(sum, relevant)
}

// inferredPrecision estimates average precision from a sampled pool: the pooled
// documents above a rank are taken to be relevant as often as the judged ones
// among them (Yilmaz and Aslam, 2006).
func inferredPrecision(r *Ranking) float64 {
	const smoothing = 0.00001
	var sum, pooled, judged, relevant float64
	for i, grade := range r.Grades {
		if grade >= r.Level {
			share := (relevant + smoothing) / (judged + 2*smoothing)
			sum += (1 + pooled*share) / float64(i+1)
			relevant++
		}
		if grade >= 0 {
			judged++
		}
		if grade != Unpooled {
			pooled++
		}
	}
	return ratio(sum, r.relevant())
}

func judgedIrrelevant(r *Ranking) int { return countFrom(r.Grades, 0) - r.found() }

// unjudgedShare takes the empty ranks of a short ranking as judged.
func unjudgedShare(r *Ranking, k int) float64 {
	return ratio(len(r.top(k))-countFrom(r.top(k), 0), k)
}

// judgedShare leaves the empty ranks of a short ranking out.
func judgedShare(r *Ranking, k int) float64 {
	return ratio(countFrom(r.top(k), 0), len(r.top(k)))
}

// rankBiasedResidual is how far rank-biased precision could rise if every
// unjudged document, and all below the last, were relevant. Like trec_eval,
// it is 0 for a ranking that is wholly judged.
func rankBiasedResidual(r *Ranking, g gains) float64 {
	if countFrom(r.Grades, 0) == r.retrieved() {
		return 0
	}
	sum, reach := 0.0, 1.0
	for _, grade := range r.Grades {
		if grade < 0 {
			sum += reach
		}
		reach *= g.persistence
	}
	return reach + (1-g.persistence)*sum
}
