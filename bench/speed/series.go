//go:build linux

package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/nearword/nearword/bench/internal/report"
)

// A series is measurements of one thing: one for each round, or for each query.
type series []float64

func (s series) mean() float64 {
	sum := 0.0
	for _, value := range s {
		sum += value
	}
	return sum / float64(len(s))
}

func (s series) median() float64 {
	if len(s) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(s))
	return (sorted[(len(s)-1)/2] + sorted[len(s)/2]) / 2
}

// p99 returns the least value that 99 in 100 do not exceed.
func (s series) p99() float64 {
	return slices.Sorted(slices.Values(s))[(99*len(s)+99)/100-1]
}

// over divides round by round, so that a slow spell of the machine cancels out.
func (s series) over(divisors series) (ratios series) {
	for i := range min(len(s), len(divisors)) {
		ratios = append(ratios, s[i]/divisors[i])
	}
	return ratios
}

// spread shows the median, and the least and the greatest value.
func (s series) spread() string {
	switch len(s) {
	case 0:
		return "-"
	case 1:
		return ratioText(s[0])
	}
	return fmt.Sprintf("%s (%s–%s)", ratioText(s.median()), ratioText(slices.Min(s)), ratioText(slices.Max(s)))
}

// ratioText keeps enough digits to show on which side of a target a ratio lies.
func ratioText(ratio float64) string {
	switch {
	case ratio < 3:
		return fmt.Sprintf("%.2f", ratio)
	case ratio < 30:
		return fmt.Sprintf("%.1f", ratio)
	}
	return report.Figure(ratio)
}

// A target bounds a ratio from below or from above. The zero value is none.
type target struct{ least, most float64 }

func (t target) String() string {
	switch {
	case t.least > 0:
		return fmt.Sprintf("≥ %g", t.least)
	case t.most > 0:
		return fmt.Sprintf("≤ %g", t.most)
	}
	return "-"
}

// verdict judges the median of ratios.
func (t target) verdict(ratios series) string {
	switch ratio := ratios.median(); {
	case len(ratios) == 0 || t == target{}:
		return "-"
	case ratio < t.least || t.most > 0 && ratio > t.most:
		return "**no**"
	}
	return "yes"
}
