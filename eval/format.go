package eval

import (
	"fmt"
	"io"
	"strconv"

	"github.com/nearword/nearword/eval/internal/table"
)

// A Format is a way to write a table. Names stay text in each.
type Format string

// The formats. The zero value is Text.
const (
	Text     Format = "text"
	CSV      Format = "csv" // one value a cell, with every digit
	Markdown Format = "markdown"
	LaTeX    Format = "latex" // needs the booktabs package
)

func (f Format) write(w io.Writer, t table.Table) error {
	render := map[Format]func() string{"": t.Plain, Text: t.Plain, CSV: t.CSV, Markdown: t.Markdown, LaTeX: t.LaTeX}[f]
	if render == nil {
		return fmt.Errorf("unknown format %q; choose text, csv, markdown or latex", string(f))
	}
	_, err := io.WriteString(w, render())
	return err
}

func scoreCell(x float64) table.Cell { return table.Number(fmt.Sprintf("%.4f", x)) }

func exactCell(x float64) table.Cell { return table.Number(strconv.FormatFloat(x, 'g', -1, 64)) }

func pCell(p float64) table.Cell {
	if p < 0.0001 {
		return table.Number("<0.0001")
	}
	return scoreCell(p)
}

func cells(cell func(string) table.Cell, texts ...string) []table.Cell {
	row := make([]table.Cell, len(texts))
	for i, text := range texts {
		row[i] = cell(text)
	}
	return row
}

func percent(share float64) string { return fmt.Sprintf("%.4g%%", 100*share) }
