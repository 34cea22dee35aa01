// Package chart draws line and bar charts as SVG, to stand alone or in a page.
// Each series differs in colour, dash and marker, so a chart can be printed in
// grey, and it follows a screen's dark mode.
package chart

import (
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"

	"github.com/nearword/nearword/eval/internal/table"
)

// The layout, in pixels.
const (
	width      = 560
	left       = 64
	right      = width - 20
	top        = 14
	axisHeight = 50 // below the plot, for the ticks and the label
	lineHeight = 20
	charWidth  = 7.4 // a generous mean, for the legend
)

// A canvas maps values onto a plot, and gathers what is drawn there.
type canvas struct {
	body   strings.Builder
	bottom float64
	x, y   scale
}

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(&c.body, format+"\n", args...) }

func (c *canvas) px(x float64) float64 { return left + c.x.share(x)*(right-left) }

func (c *canvas) py(y float64) float64 { return c.bottom - c.y.share(y)*(c.bottom-top) }

func (c *canvas) text(x, y float64, anchor, text string) {
	c.printf(`<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`, x, y, anchor, escape(text))
}

func (c *canvas) rule(x1, y1, x2, y2, opacity float64) {
	c.printf(`<path d="M%.1f %.1fL%.1f %.1f" stroke="currentColor" stroke-opacity="%g"/>`, x1, y1, x2, y2, opacity)
}

// axes draws the labels, the vertical axis and its grid.
func (c *canvas) axes(xLabel, yLabel string, labelDrop float64) {
	for _, y := range c.y.ticks() {
		c.rule(left, c.py(y), right, c.py(y), 0.14)
		c.rule(left-4, c.py(y), left, c.py(y), 1)
		c.text(left-8, c.py(y)+4.5, "end", c.y.label(y))
	}
	c.rule(left, top, left, c.bottom, 1)
	c.text((left+right)/2, c.bottom+labelDrop, "middle", xLabel)
	c.printf(`<text transform="translate(16 %.1f) rotate(-90)" text-anchor="middle">%s</text>`, (top+c.bottom)/2, escape(yLabel))
}

// svg wraps what was drawn. The light colours are attributes, which every
// converter to PDF follows; only the dark ones need CSS.
func (c *canvas) svg(title string, height float64) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" viewBox="0 0 %d %.0f" width="%[1]d" height="%.0[2]f" `+
		`font-family="Helvetica, Arial, sans-serif" font-size="13" color="#1b1d21" fill="currentColor">
<title>%[3]s</title>
<style>.chart{background:#fff}@media screen and (prefers-color-scheme:dark){.chart{color:#e4e6ea;background:#16181c}}</style>
%s</svg>
`, width, height, escape(title), c.body.String())
}

func escape(text string) string { return html.EscapeString(table.Printable(text)) }

// A scale runs between two multiples of a round step.
type scale struct{ low, high, step float64 }

// newScale covers 0 and all the values in about five steps.
func newScale(values ...float64) scale {
	low, high := 0.0, 0.0
	for _, v := range values {
		low, high = min(low, v), max(high, v)
	}
	if low == high {
		high = 1
	}
	const slack = 1e-9 // so that 0.6 is not taken for more than three steps of 0.2
	rough := (high - low) / 6
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if factor*step >= rough*(1-slack) {
			step *= factor
			break
		}
	}
	return scale{math.Floor(low/step+slack) * step, math.Ceil(high/step-slack) * step, step}
}

func (s scale) share(v float64) float64 { return (v - s.low) / (s.high - s.low) }

func (s scale) ticks() []float64 {
	var ticks []float64
	for i := int(math.Round(s.low / s.step)); i <= int(math.Round(s.high/s.step)); i++ {
		ticks = append(ticks, float64(i)*s.step)
	}
	return ticks
}

func (s scale) label(v float64) string {
	decimals := max(0, int(math.Ceil(-math.Log10(s.step)-1e-9)))
	return strings.Replace(strconv.FormatFloat(v, 'f', decimals, 64), "-", "−", 1)
}

// A look is how one series is drawn.
type look struct{ colour, dash, marker string }

// lookOf cycles through lists of different lengths, so that looks repeat late.
// The colours are told apart by colour-blind readers, on white and on black.
func lookOf(series int) look {
	colours := []string{"#2a7fc4", "#d9620b", "#009e73", "#c468a0", "#b58a00", "#858585"}
	dashes := []string{"none", "7 4", "2 3", "9 3 2 3"}
	markers := []string{
		"m-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0 -7.2 0", // circle
		"m-3.2 -3.2h6.4v6.4h-6.4z",                         // square
		"m0 -4.6l4.4 7.6h-8.8z",                            // triangle
		"m0 -4.6l4.6 4.6l-4.6 4.6l-4.6 -4.6z",              // diamond
		"m0 4.6l4.4 -7.6h-8.8z",                            // triangle, point down
	}
	return look{colours[series%len(colours)], dashes[series%len(dashes)], markers[series%len(markers)]}
}
