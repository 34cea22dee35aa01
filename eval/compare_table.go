package eval

import (
	"fmt"
	"io"
	"slices"

	"github.com/nearword/nearword/eval/internal/measure"
	"github.com/nearword/nearword/eval/internal/stats"
	"github.com/nearword/nearword/eval/internal/table"
)

// Write writes a row for each measure and run, with the tests.
func (c *Comparison) Write(w io.Writer, f Format) error { return f.write(w, c.fullTable(f)) }

// WriteBrief writes a row for each run, with a column of means for each measure.
func (c *Comparison) WriteBrief(w io.Writer, f Format) error { return f.write(w, c.briefTable(f)) }

func (c *Comparison) fullTable(f Format) table.Table {
	t := table.Table{Header: append(cells(table.Text, "Measure", "Run"), table.Number("Mean")), Note: c.note()}
	if f == CSV {
		t.Header = cells(table.Text, "measure", "run", "mean")
	}
	if len(c.Runs) > 1 {
		t.Header = append(t.Header, c.significance.header(f)...)
		t.Note += " W/T/L counts the topics won, tied and lost."
	}
	for _, m := range c.Measures {
		var rows [][]table.Cell
		for r, name := range c.Runs {
			row := []table.Cell{table.Text(measureHeading(m.Name, f)), table.Text(name), m.meanCell(r, f)}
			if r > 0 {
				row = append(row, m.Differences[r-1].cells(f)...)
			}
			if r > 0 && f != CSV {
				row[0].Text = ""
			}
			rows = append(rows, append(row, make([]table.Cell, len(t.Header)-len(row))...))
		}
		t.Groups = append(t.Groups, rows)
	}
	return t
}

func (c *Comparison) briefTable(f Format) table.Table {
	t := table.Table{Header: cells(table.Text, "Run"), Groups: make([][][]table.Cell, 1), Note: c.note()}
	if f == CSV {
		t.Header[0].Text = "run"
	}
	for _, m := range c.Measures {
		t.Header = append(t.Header, table.Number(measureHeading(m.Name, f)))
	}
	for r, name := range c.Runs {
		row := cells(table.Text, name)
		for _, m := range c.Measures {
			row = append(row, m.meanCell(r, f))
		}
		t.Groups[0] = append(t.Groups[0], row)
	}
	return t
}

func (m ComparedMeasure) meanCell(run int, f Format) table.Cell {
	if f == CSV {
		return exactCell(m.Means[run])
	}
	cell, best := scoreCell(m.Means[run]), slices.Max(m.Means)-stats.Negligible
	cell.Best = m.Means[run] >= best && slices.Min(m.Means) < best
	cell.Marked = run > 0 && m.Differences[run-1].Significant
	return cell
}

// measureHeading gives programs trec_eval's name for a measure, and people the usual one.
func measureHeading(name string, f Format) string {
	if f == CSV {
		return name
	}
	return measure.Title(name)
}

func (c *Comparison) note() string {
	if len(c.Runs) == 1 {
		return fmt.Sprintf("Means over %d topics.", len(c.Topics))
	}
	return fmt.Sprintf("Means over %d topics, against the baseline %s. %s", len(c.Topics), c.Runs[0], c.significance.note(len(c.Runs)-1))
}
