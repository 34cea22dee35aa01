// Package stats tests whether paired differences, one for each topic, could be
// due to chance. Every test is two-sided.
package stats

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Negligible is the size below which a difference is rounding error.
const Negligible = 1e-12

// Differences returns a[i]-b[i], with rounding error taken for a tie.
func Differences(a, b []float64) []float64 {
	differences := make([]float64, len(a))
	for i := range a {
		if d := a[i] - b[i]; math.Abs(d) > Negligible {
			differences[i] = d
		}
	}
	return differences
}

// Mean returns the mean of one or more values; 0 if it is only rounding error.
func Mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	if math.Abs(sum) <= Negligible {
		return 0
	}
	return sum / float64(len(values))
}

func standardError(values []float64) float64 {
	mean, squares, n := Mean(values), 0.0, float64(len(values))
	for _, v := range values {
		squares += (v - mean) * (v - mean)
	}
	return math.Sqrt(squares / (n - 1) / n)
}

// TTest returns the p-value of Student's t test on two or more differences.
func TTest(differences []float64) float64 {
	mean := Mean(differences)
	if mean == 0 {
		return 1
	}
	t, freedom := mean/standardError(differences), float64(len(differences)-1)
	return mathext.RegIncBeta(freedom/2, 0.5, freedom/(freedom+t*t))
}

// Margin returns half the width of the 1-alpha confidence interval, by
// Student's t, for the mean of two or more values.
func Margin(values []float64, alpha float64) float64 {
	freedom := float64(len(values) - 1)
	x := mathext.InvRegIncBeta(freedom/2, 0.5, alpha)
	return math.Sqrt(freedom*(1-x)/x) * standardError(values)
}
