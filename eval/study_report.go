package eval

import (
	"fmt"
	"io"

	"github.com/nearword/nearword/eval/internal/chart"
	"github.com/nearword/nearword/eval/internal/measure"
	"github.com/nearword/nearword/eval/internal/table"
)

// Write writes a row for each rate.
func (s *Study) Write(w io.Writer, f Format) error {
	header := cells(table.Number, "Rate", "Typos", s.Systems[0], s.Systems[1])
	if f == CSV {
		header = cells(table.Text, "rate", "typos_per_topic", s.Systems[0], s.Systems[1])
	}
	var rows [][]table.Cell
	for _, p := range s.Points {
		row := []table.Cell{table.Number(percent(p.Rate)), table.Number(fmt.Sprintf("%.1f", p.Typos)), scoreCell(p.Means[0]), scoreCell(p.Means[1])}
		row[3].Marked = p.Difference.Significant
		if f == CSV {
			row = []table.Cell{exactCell(p.Rate), exactCell(p.Typos), exactCell(p.Means[0]), exactCell(p.Means[1])}
		}
		rows = append(rows, append(row, p.Difference.cells(f)...))
	}
	seeds := fmt.Sprintf("seed %d", s.opts.Typos.Seed)
	if s.opts.Repeats > 1 {
		seeds = fmt.Sprintf("seeds %d to %d", s.opts.Typos.Seed, s.opts.Typos.Seed+uint64(s.opts.Repeats)-1)
	}
	note := fmt.Sprintf("Mean %s over %d topics, by the share of eligible words misspelt (%s). Typos is their mean number in a topic. %s",
		measure.Title(s.Measure), len(s.Topics), seeds, s.opts.Significance.note(len(s.Points)))
	return f.write(w, table.Table{Header: append(header, s.opts.Significance.header(f)...), Groups: [][][]table.Cell{rows}, Note: note})
}

// WritePlot draws quality against the rate of typos as SVG, with a band for
// each mean's confidence interval.
func (s *Study) WritePlot(w io.Writer) error {
	title := measure.Title(s.Measure)
	lines := chart.Lines{
		Title:  title + " against the rate of typos",
		XLabel: "Eligible words misspelt (%)",
		YLabel: fmt.Sprintf("%s, with %s CI", title, percent(1-s.opts.Significance.alpha())),
	}
	for _, p := range s.Points {
		lines.X = append(lines.X, 100*p.Rate)
	}
	for i, name := range s.Systems {
		series := chart.Series{Name: name}
		for _, p := range s.Points {
			series.Y, series.Margins = append(series.Y, p.Means[i]), append(series.Margins, p.Margins[i])
		}
		lines.Series = append(lines.Series, series)
	}
	_, err := io.WriteString(w, lines.SVG())
	return err
}
