package report

import (
	"bytes"
	"image/color"
	"math"
	"os"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Draw writes what paint draws on white to PAGE-name.svg, beside the page.
func (p *Page) Draw(name string, width, height vg.Length, paint func(draw.Canvas)) error {
	if p.path == "" {
		return nil
	}
	svg := vgsvg.New(width, height)
	canvas := draw.New(svg)
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Rectangle.Path())
	paint(canvas)
	var file bytes.Buffer
	if _, err := svg.WriteTo(&file); err != nil {
		return err
	}
	return os.WriteFile(strings.TrimSuffix(p.path, ".md")+"-"+name+".svg", file.Bytes(), 0o644)
}

// Grid returns faint lines at a plot's ticks.
func Grid() *plotter.Grid {
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	return grid
}

// LogTicks marks the powers of ten, and more where few of those are in range.
func LogTicks(low, high float64) (ticks []plot.Tick) {
	steps := []float64{1}
	if high/low < 60 {
		steps = []float64{1, 2, 5}
	}
	for power := math.Floor(math.Log10(low)); power <= math.Log10(high); power++ {
		for _, step := range steps {
			if value := step * math.Pow(10, power); value >= low && value <= high {
				ticks = append(ticks, plot.Tick{Value: value, Label: strings.TrimSuffix(Figure(value), ".0")})
			}
		}
	}
	return ticks
}
