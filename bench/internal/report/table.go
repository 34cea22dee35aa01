package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A Table is a Markdown table of figures, with a label for each row.
type Table struct{ text strings.Builder }

// NewTable starts a table.
func NewTable(headings ...string) *Table {
	t := &Table{}
	t.Row(headings...)
	fmt.Fprintf(&t.text, "|---|%s\n", strings.Repeat("--:|", len(headings)-1))
	return t
}

// Row adds a row of any cells.
func (t *Table) Row(cells ...string) { fmt.Fprintf(&t.text, "| %s |\n", strings.Join(cells, " | ")) }

// Add adds a row of figures.
func (t *Table) Add(label string, values ...float64) {
	cells := []string{label}
	for _, value := range values {
		cells = append(cells, Figure(value))
	}
	t.Row(cells...)
}

func (t *Table) String() string { return t.text.String() }

// Figure shows no more digits than a measurement is worth.
func Figure(value float64) string {
	switch {
	case math.IsNaN(value):
		return "-"
	case value >= 9.95 || value == 0:
		return Grouped(int(math.Round(value)))
	case value >= 1:
		return strconv.FormatFloat(value, 'f', 1, 64)
	}
	return strconv.FormatFloat(value, 'f', 2, 64)
}

// Grouped puts commas between the thousands.
func Grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Grouped(n/1000), n%1000)
}
