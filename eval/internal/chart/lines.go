package chart

import (
	"fmt"
	"strings"

	"github.com/nearword/nearword/eval/internal/table"
)

// Lines is a chart of several series over the same X values.
type Lines struct {
	Title, XLabel, YLabel string
	X                     []float64
	Series                []Series
}

// A Series has a value for each X and, optionally, a margin either side of it.
type Series struct {
	Name    string
	Y       []float64
	Margins []float64
}

// SVG draws the chart, with a legend below it.
func (l Lines) SVG() string {
	var ys []float64
	for _, s := range l.Series {
		ys = append(ys, s.Y...)
		for i, margin := range s.Margins {
			ys = append(ys, s.Y[i]+margin)
		}
	}
	c := &canvas{bottom: 310, x: newScale(l.X...), y: newScale(ys...)}
	c.axes(l.XLabel, l.YLabel, 40)
	c.rule(left, c.bottom, right, c.bottom, 1)
	for _, x := range c.x.ticks() {
		c.rule(c.px(x), c.bottom, c.px(x), c.bottom+4, 1)
		c.text(c.px(x), c.bottom+19, "middle", c.x.label(x))
	}
	for i, s := range l.Series {
		c.band(l.X, s, lookOf(i))
	}
	for i, s := range l.Series {
		c.line(l.X, s, lookOf(i))
	}
	return c.svg(l.Title, c.legend(l.Series))
}

func (c *canvas) point(x, y float64) string {
	return fmt.Sprintf("%.1f %.1f", c.px(x), c.py(max(y, c.y.low)))
}

func (c *canvas) band(xs []float64, s Series, look look) {
	n := len(s.Margins)
	if n == 0 {
		return
	}
	outline := make([]string, 2*n)
	for i, margin := range s.Margins {
		outline[i], outline[2*n-1-i] = c.point(xs[i], s.Y[i]+margin), c.point(xs[i], s.Y[i]-margin)
	}
	c.printf(`<path d="M%sz" fill="%s" fill-opacity="0.16"/>`, strings.Join(outline, "L"), look.colour)
}

func (c *canvas) line(xs []float64, s Series, look look) {
	points := make([]string, len(xs))
	for i, x := range xs {
		points[i] = c.point(x, s.Y[i])
	}
	c.stroke("M"+strings.Join(points, "L"), look)
	for i, point := range points {
		c.printf(`<path d="M%s%s" fill="%s"><title>%s: %.4f at %.4g</title></path>`, point, look.marker, look.colour, escape(s.Name), s.Y[i], xs[i])
	}
}

func (c *canvas) stroke(path string, look look) {
	c.printf(`<path d="%s" fill="none" stroke="%s" stroke-width="1.8" stroke-dasharray="%s"/>`, path, look.colour, look.dash)
}

// legend names the series in as many rows as they need, and returns where it ends.
func (c *canvas) legend(series []Series) float64 {
	const sample, gap, longest = 36, 18, 56
	x, y := float64(left), c.bottom+axisHeight+lineHeight/2+4
	for i, s := range series {
		name, look := shorten(s.Name, longest), lookOf(i)
		size := sample + 6 + charWidth*float64(table.Width(name))
		if x > left && x+size > width {
			x, y = left, y+lineHeight
		}
		c.stroke(fmt.Sprintf("M%.1f %.1fh%d", x, y, sample), look)
		c.printf(`<path d="M%.1f %.1f%s" fill="%s"/>`, x+sample/2, y, look.marker, look.colour)
		c.text(x+sample+6, y+4.5, "start", name)
		x += size + gap
	}
	return y + lineHeight*0.75
}

// shorten cuts the middle out of a long name, as similar runs differ at the ends.
func shorten(name string, length int) string {
	runes := []rune(name)
	if len(runes) <= length {
		return name
	}
	return string(runes[:length/2]) + "…" + string(runes[len(runes)-length/2+1:])
}
