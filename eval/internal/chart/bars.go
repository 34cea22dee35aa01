package chart

import (
	"cmp"
	"slices"
)

// Bars is a chart of gains and losses, from the greatest gain down.
type Bars struct {
	Title, XLabel, YLabel string
	Bars                  []Bar

	// Reach is a size that the axis covers either side of 0, so that charts
	// which stand side by side can share a scale.
	Reach float64
}

// A Bar shows its name when the pointer rests on it.
type Bar struct {
	Name  string
	Value float64
}

// SVG draws the chart.
func (b Bars) SVG() string {
	bars := slices.Clone(b.Bars)
	slices.SortStableFunc(bars, func(a, b Bar) int { return cmp.Compare(b.Value, a.Value) })
	ys := []float64{-b.Reach, b.Reach}
	for _, bar := range bars {
		ys = append(ys, bar.Value)
	}
	c := &canvas{bottom: 230, x: scale{high: float64(len(bars))}, y: newScale(ys...)}
	c.axes(b.XLabel, b.YLabel, 22)

	// Gaps between thin bars would only make a moiré.
	size, inset, edges := c.px(1)-c.px(0), 0.0, "crispEdges"
	if size >= 6 {
		inset, edges = size/10, "auto"
	}
	c.printf(`<g shape-rendering="%s">`, edges)
	for i, bar := range bars {
		look := lookOf(0)
		if bar.Value < 0 {
			look = lookOf(1)
		}
		if bar.Value != 0 {
			c.printf(`<path d="M%.2f %.1fV%.1fH%.2fV%.1[2]fz" fill="%[5]s"><title>%s: %+.4f</title></path>`,
				c.px(float64(i))+inset, c.py(0), c.py(bar.Value), c.px(float64(i+1))-inset, look.colour, escape(bar.Name), bar.Value)
		}
	}
	c.printf(`</g>`)
	c.rule(left, c.py(0), right, c.py(0), 1)
	return c.svg(b.Title, c.bottom+32)
}
