//go:build linux

package main

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/nearword/nearword/bench/internal/report"
)

// drawChart draws each comparison as a line with a mark for each peer.
func (b *bench) drawChart() error {
	if len(b.comparisons) == 0 {
		return nil
	}
	p, legend, err := ratioPlot(b.comparisons, b.peers())
	if err != nil {
		return err
	}
	const width, legendWidth = 8.5 * vg.Inch, 1.8 * vg.Inch
	return b.out.Draw("speed", width, vg.Length(len(b.comparisons)+2)*0.4*vg.Inch, func(canvas draw.Canvas) {
		p.Draw(draw.Crop(canvas, 8, -legendWidth, 8, -8))
		legend.Draw(draw.Crop(canvas, width-legendWidth+12, 0, 0, -32))
	})
}

// marks are medians, each with the least and the greatest ratio of any round.
type marks struct {
	plotter.XYs
	plotter.XErrors
}

func ratioPlot(comparisons []comparison, peers []*engine) (*plot.Plot, plot.Legend, error) {
	comparisons = slices.Clone(comparisons)
	slices.Reverse(comparisons) // the first goes on top
	p, legend := plot.New(), plot.NewLegend()
	legend.Top, legend.Left, legend.Padding = true, true, 4
	offset := func(peer int) float64 { return 0.22 * (float64(len(peers)-1)/2 - float64(peer)) }
	var titles []string
	var targets plotter.XYs
	for y, c := range comparisons {
		titles, targets = append(titles, c.title), append(targets, plotter.XY{X: c.target.least, Y: float64(y) + offset(0)})
	}
	even, err := plotter.NewLine(plotter.XYs{{X: 1, Y: -0.5}, {X: 1, Y: float64(len(titles)) - 0.5}})
	if err != nil {
		return nil, legend, err
	}
	even.Color = color.Gray{Y: 120}
	p.Add(report.Grid(), even)
	for i, e := range peers {
		m := marksOf(comparisons, e.name, offset(i))
		points, err := plotter.NewScatter(m)
		if err != nil {
			return nil, legend, err
		}
		bars, err := plotter.NewXErrorBars(m)
		if err != nil {
			return nil, legend, err
		}
		points.GlyphStyle = styleOf(e.name)
		bars.Color, bars.CapWidth = points.Color, 0
		p.Add(bars, points)
		legend.Add(e.title, points)
	}
	goals := &plotter.Scatter{XYs: targets, GlyphStyle: draw.GlyphStyle{Color: color.Black, Radius: 4, Shape: draw.CrossGlyph{}}}
	p.Add(goals)
	legend.Add("Target for Lucene", goals)
	p.NominalY(titles...)
	p.Title.Text, p.Title.Padding = "How many times as fast Nearword is (below 1, it is slower)", 8
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.TickerFunc(ratioTicks)
	p.X.Min, p.X.Max = min(p.X.Min/1.3, 0.5), p.X.Max*1.3
	return p, legend, nil
}

func ratioTicks(low, high float64) (ticks []plot.Tick) {
	for _, ratio := range []float64{0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000} {
		if low <= ratio && ratio <= high {
			ticks = append(ticks, plot.Tick{Value: ratio, Label: fmt.Sprint(ratio)})
		}
	}
	return ticks
}

func marksOf(comparisons []comparison, peer string, offset float64) (m marks) {
	for y, c := range comparisons {
		if ratios := c.ratios[peer]; len(ratios) > 0 {
			median := ratios.median()
			m.XYs = append(m.XYs, plotter.XY{X: median, Y: float64(y) + offset})
			m.XErrors = append(m.XErrors, struct{ Low, High float64 }{median - slices.Min(ratios), slices.Max(ratios) - median})
		}
	}
	return m
}

func styleOf(peer string) draw.GlyphStyle {
	switch peer {
	case "lucene":
		return draw.GlyphStyle{Color: color.RGBA{213, 94, 0, 255}, Radius: 4, Shape: draw.CircleGlyph{}}
	case "bleve":
		return draw.GlyphStyle{Color: color.RGBA{0, 114, 178, 255}, Radius: 3.5, Shape: draw.BoxGlyph{}}
	}
	return draw.GlyphStyle{Color: color.RGBA{0, 158, 115, 255}, Radius: 4, Shape: draw.PyramidGlyph{}}
}
