package main

// A result is what was measured for one row.
type result struct {
	row
	topicCount int // for one seed
	nearword   scores
	lucene     map[string]scores // by set-up
	failures   []failure         // Nearword's
}

// scores has a figure for each collection and, within that, for each seed.
type scores [][]float64

// bySeed returns each seed's mean over the collections.
func (s scores) bySeed() []float64 {
	means := make([]float64, len(s[0]))
	for _, collection := range s {
		for seed, score := range collection {
			means[seed] += score / float64(len(s))
		}
	}
	return means
}

func (s scores) mean() float64 { return mean(s.bySeed()) }

func mean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

// A failure is a search that did not put a wanted document first, or that failed a check.
type failure struct {
	query, wanted, first string
	rank                 int    // of the wanted title; 0 if it is not among the hits
	suggestion           string // for a check
}
