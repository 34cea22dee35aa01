package measure

import (
	"slices"
	"time"
)

// Times are those of one operation, done many times.
type Times []time.Duration

// Milliseconds returns a percentile, or 0 if there are no times.
func (t Times) Milliseconds(percentile int) float64 {
	if len(t) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(t))[(len(t)-1)*percentile/100].Seconds() * 1000
}
