package stats

import (
	"cmp"
	"slices"
)

// Bonferroni multiplies each p-value by the number of tests.
func Bonferroni(p []float64) []float64 {
	adjusted := make([]float64, len(p))
	for i := range p {
		adjusted[i] = min(1, p[i]*float64(len(p)))
	}
	return adjusted
}

// Holm multiplies the least p-value by the number of tests, the next by one
// fewer and so on, and keeps them in order. It bounds the chance of any false
// finding as Bonferroni does, and finds at least as much.
func Holm(p []float64) []float64 {
	order := make([]int, len(p))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(p[a], p[b]) })
	adjusted, highest := make([]float64, len(p)), 0.0
	for rank, i := range order {
		highest = max(highest, p[i]*float64(len(p)-rank))
		adjusted[i] = min(1, highest)
	}
	return adjusted
}
