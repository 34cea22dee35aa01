package column

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/nearword/nearword/internal/document"
)

// Magnitude returns a value as a number, or NaN if it is none. A date is its seconds
// since 1970, and true and false are 1 and 0.
func (v Value) Magnitude() float64 {
	text := v.Text()
	if _, ok := parseNumber(text); ok {
		n, _ := strconv.ParseFloat(text, 64) // infinite if it is out of range
		if n == 0 {
			return 0 // and never -0
		}
		return min(max(n, -math.MaxFloat64), math.MaxFloat64)
	}
	if t, ok := parseTime(text); ok {
		return float64(t.Unix()) + float64(t.Nanosecond())/1e9
	}
	switch {
	case v.Kind() == document.String:
	case text == "true":
		return 1
	case text == "false":
		return 0
	}
	return math.NaN()
}

func (c *Column) findMagnitudes() ([]float64, error) {
	magnitudes := make([]float64, c.Values.Len())
	for ordinal := range magnitudes {
		value, err := c.Values.At(ordinal)
		if err != nil {
			return nil, err
		}
		magnitudes[ordinal] = Value(value).Magnitude()
	}
	return magnitudes, nil
}

// A Histogram says how some numbers are spread, in a few kilobytes.
//
// Bins of a fixed width would suit counts or timestamps, but not both, and one outlier
// would stretch a range that is cut into equal parts. So a bin here holds the numbers
// whose floating-point bits differ only in the last Shift. Only the bins in use are
// kept, and Shift is the least that leaves at most maxBins of them. UDDSketch bounds
// its bins in the same way.
//
// A part of the numbers never needs a greater Shift than all of them. So merging the
// histograms of any parts gives exactly the histogram of the whole.
type Histogram struct {
	Shift int
	Bins  []Bin // ascending
}

// A Bin counts some numbers, and has the least and the greatest of them.
type Bin struct {
	Least, Most float64
	Count       int
}

const maxBins = 256

// Histogram counts the magnitudes of a typed column's values, in the documents that
// are not deleted.
func (c *Column) Histogram(deleted func(doc uint32) bool) (Histogram, error) {
	magnitudes, err := c.Magnitudes()
	if err != nil {
		return Histogram{}, err
	}
	byValue, err := c.ByValue()
	if err != nil {
		return Histogram{}, err
	}
	const atOnce = 4 * maxBins
	var h Histogram
	for ordinal, magnitude := range magnitudes {
		if math.IsNaN(magnitude) {
			continue
		}
		bin := Bin{Least: magnitude, Most: magnitude}
		for doc := range byValue.Docs(ordinal, ordinal+1) {
			if !deleted(doc) {
				bin.Count++
			}
		}
		if bin.Count > 0 {
			h.Bins = append(h.Bins, bin)
		}
		if len(h.Bins) == atOnce {
			h.collapse()
		}
	}
	h.collapse()
	return h, nil
}

// Merge returns the histogram of the numbers of both h and other, and changes neither.
func (h Histogram) Merge(other Histogram) Histogram {
	if len(h.Bins) == 0 {
		return other
	}
	merged := Histogram{Shift: max(h.Shift, other.Shift), Bins: slices.Concat(h.Bins, other.Bins)}
	merged.collapse()
	return merged
}

// collapse sorts the bins, and joins them until few enough are left.
func (h *Histogram) collapse() {
	slices.SortFunc(h.Bins, func(a, b Bin) int { return cmp.Compare(a.Least, b.Least) })
	for h.joinBins(); len(h.Bins) > maxBins; h.joinBins() {
		h.Shift++
	}
}

// joinBins joins the neighbours that are one bin at the present Shift.
func (h *Histogram) joinBins() {
	joined := h.Bins[:0]
	for _, bin := range h.Bins {
		last := len(joined) - 1
		if last < 0 || math.Float64bits(joined[last].Least)>>h.Shift != math.Float64bits(bin.Least)>>h.Shift {
			joined = append(joined, bin)
			continue
		}
		joined[last].Most = max(joined[last].Most, bin.Most)
		joined[last].Count += bin.Count
	}
	h.Bins = joined
}
