package plan

import (
	"math"
	"sort"

	"github.com/nearword/nearword/internal/index/column"
)

// A Boost gives each value of a field a standing, from 0 for the worst in the whole
// index to 1 for the best.
//
// A standing follows a value's rank, not its size, so the field's scale and outliers
// do not matter. It is the mean of two measures. The share of the documents that are
// worse tells ordinary values apart, as ratings and dates need. The logarithm of the
// rank tells the best few apart, as counts with a long tail need.
type Boost struct {
	Field         string
	LowerIsBetter bool
	Spans         []Span // ascending; every live value is in one
}

// A Span is a range of values, and the standings of its ends.
type Span struct {
	Least, Most     float64
	AtLeast, AtMost float64
}

// NewBoost ranks the values of a field, in an index of so many documents. Those
// without a value come last.
func NewBoost(field string, values column.Histogram, docs int, lowerIsBetter bool) Boost {
	type ranks struct{ first, last float64 }
	byMerit, ranked := make([]ranks, len(values.Bins)), 0
	binAt := func(place int) int {
		if lowerIsBetter {
			return place
		}
		return len(values.Bins) - 1 - place
	}
	for place := range byMerit {
		bin := values.Bins[binAt(place)]
		byMerit[place] = ranks{float64(ranked + 1), float64(ranked + bin.Count)}
		if bin.Least == bin.Most {
			tied := middleRank(ranked, bin.Count)
			byMerit[place] = ranks{tied, tied}
		}
		ranked += bin.Count
	}
	b := Boost{Field: field, LowerIsBetter: lowerIsBetter, Spans: make([]Span, len(values.Bins))}
	if ranked == 0 {
		return b
	}
	best, worst := byMerit[0].first, byMerit[len(byMerit)-1].last
	if docs > ranked {
		worst = middleRank(ranked, docs-ranked)
	}
	for place, r := range byMerit {
		bin := values.Bins[binAt(place)]
		span := Span{bin.Least, bin.Most, standing(r.last, best, worst), standing(r.first, best, worst)}
		if lowerIsBetter {
			span.AtLeast, span.AtMost = span.AtMost, span.AtLeast
		}
		b.Spans[binAt(place)] = span
	}
	return b
}

// middleRank returns the rank that some tied documents share, when others come before them.
func middleRank(before, tied int) float64 { return float64(before) + float64(tied+1)/2 }

func standing(rank, best, worst float64) float64 {
	if rank == best {
		return 1
	}
	return ((worst-rank)/(worst-best) + math.Log(worst/rank)/math.Log(worst/best)) / 2
}

// Standing returns that of a magnitude, which is 0 for NaN.
func (b *Boost) Standing(magnitude float64) float64 {
	i := sort.Search(len(b.Spans), func(i int) bool { return b.Spans[i].Most >= magnitude })
	if i == len(b.Spans) {
		return 0
	}
	span := &b.Spans[i]
	if magnitude <= span.Least {
		return span.AtLeast
	}
	along := (magnitude - span.Least) / (span.Most - span.Least)
	return min(span.AtLeast+float64(along*(span.AtMost-span.AtLeast)), 1)
}
