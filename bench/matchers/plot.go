package main

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/bench/internal/report"
)

// A chart is one panel of a figure: microseconds against something else.
type chart struct {
	x      string
	linear bool // whether x is
	names  []string
	series []plotter.XYs
}

func (all *results) growthChart(k int) chart {
	c := chart{x: "words", names: approx.MatcherNames()}
	for _, name := range c.names {
		var points plotter.XYs
		for _, r := range all[k][name] {
			points = append(points, plotter.XY{X: float64(r.words), Y: r.micros})
		}
		c.series = append(c.series, points)
	}
	return c
}

func (all *results) spaceChart(k int) chart {
	c := chart{x: "bytes a word", names: approx.MatcherNames()}
	for _, name := range c.names {
		r := last(all[k][name])
		c.series = append(c.series, plotter.XYs{{X: r.bytesPerWord, Y: r.micros}})
	}
	return c
}

func keystrokeChart(typings []typing) chart {
	c := chart{x: "characters typed", linear: true, names: typistNames()}
	for _, t := range typings {
		var points plotter.XYs
		for i, micros := range t.micros {
			points = append(points, plotter.XY{X: float64(i + 1), Y: micros})
		}
		c.series = append(c.series, points)
	}
	return c
}

const (
	panelSize   = 3.2 * vg.Inch
	legendWidth = 1.7 * vg.Inch
)

// drawPanels writes a figure beside the page, with a panel for each distance.
func drawPanels(p *report.Page, name string, chartFor func(k int) chart) error {
	var panels []*plot.Plot
	var legend plot.Legend
	low, high := math.Inf(1), 0.0
	for k := 1; k <= maxDepth; k++ {
		panel, key, err := chartFor(k).plot()
		if err != nil {
			return err
		}
		panel.Title.Text = fmt.Sprintf("k = %d", k)
		panels, legend, low, high = append(panels, panel), key, min(low, panel.Y.Min), max(high, panel.Y.Max)
	}
	panels[0].Y.Label.Text = "microseconds"

	return p.Draw(name, maxDepth*panelSize+legendWidth, 1.15*panelSize, func(canvas draw.Canvas) {
		tiles := draw.Tiles{Rows: 1, Cols: len(panels), PadX: 12, PadTop: 6, PadBottom: 6, PadLeft: 6, PadRight: legendWidth}
		for _, panel := range panels {
			panel.Y.Min, panel.Y.Max = low/1.5, high*1.5
		}
		for i, area := range plot.Align([][]*plot.Plot{panels}, tiles, canvas)[0] {
			panels[i].Draw(area)
		}
		legend.Draw(draw.Crop(canvas, maxDepth*panelSize+12, 0, 0, -24))
	})
}

func (c chart) plot() (*plot.Plot, plot.Legend, error) {
	p, legend := plot.New(), plot.NewLegend()
	legend.Top, legend.Left, legend.Padding = true, true, 4
	p.Add(report.Grid())
	for i, points := range c.series {
		line, marks, err := plotter.NewLinePoints(points)
		if err != nil {
			return nil, legend, err
		}
		marks.GlyphStyle = styleOf(c.names[i])
		line.Color = marks.Color
		p.Add(line, marks)
		legend.Add(c.names[i], marks)
	}
	p.X.Label.Text, p.Y.Scale, p.Y.Tick.Marker = c.x, plot.LogScale{}, plot.TickerFunc(logTicks)
	if c.linear {
		p.X.Tick.Marker = plot.TickerFunc(wholeTicks)
	} else {
		p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
		p.X.Min, p.X.Max = p.X.Min/1.3, p.X.Max*1.3
	}
	return p, legend, nil
}

// styleOf gives each family of methods a colour, and each member a shape.
func styleOf(name string) draw.GlyphStyle {
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}}
	for colour, family := range map[color.RGBA][]string{
		{0, 0, 0, 255}:       {"auto"},
		{130, 130, 130, 255}: {"scan", "plain trie"},
		{0, 114, 178, 255}:   {"bktree", "fqtree", "fhqtree"},
		{213, 94, 0, 255}:    {"fastss", "fastss-candidates", "fastss-block"},
		{0, 158, 115, 255}:   {"kgram", "sketch"},
	} {
		if i := slices.Index(family, name); i >= 0 {
			return draw.GlyphStyle{Color: colour, Radius: 3, Shape: shapes[i]}
		}
	}
	return draw.GlyphStyle{Color: color.RGBA{204, 121, 167, 255}, Radius: 3, Shape: shapes[0]}
}

// logTicks marks the powers of ten, and more where few of those are in range.
func logTicks(low, high float64) (ticks []plot.Tick) {
	steps := []float64{1}
	if high/low < 60 {
		steps = []float64{1, 2, 5}
	}
	for power := math.Floor(math.Log10(low)); power <= math.Log10(high); power++ {
		for _, step := range steps {
			if value := step * math.Pow(10, power); value >= low && value <= high {
				ticks = append(ticks, plot.Tick{Value: value, Label: strings.TrimSuffix(report.Figure(value), ".0")})
			}
		}
	}
	return ticks
}

func wholeTicks(low, high float64) (ticks []plot.Tick) {
	for value := math.Ceil(low); value <= high; value++ {
		ticks = append(ticks, plot.Tick{Value: value, Label: fmt.Sprint(value)})
	}
	return ticks
}
