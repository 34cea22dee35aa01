package report

import (
	"bytes"
	"image/color"
	"os"
	"strings"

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
