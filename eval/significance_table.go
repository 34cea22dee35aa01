package eval

import (
	"fmt"

	"github.com/nearword/nearword/eval/internal/table"
)

// note explains the mark on a significant difference, for a family of n tests.
func (s Significance) note(n int) string {
	correction := fmt.Sprintf("Holm-corrected for %d comparisons", n)
	switch {
	case n == 1 || s.Correction == NoCorrection:
		correction = "uncorrected"
	case s.Correction == Bonferroni:
		correction = fmt.Sprintf("Bonferroni-corrected for %d comparisons", n)
	}
	return fmt.Sprintf("%s marks p < %g in both the paired t test and the randomisation test (two-sided, %s).", table.Mark, s.alpha(), correction)
}

// header returns the headings for Difference.cells.
func (s Significance) header(f Format) []table.Cell {
	if f == CSV {
		return cells(table.Number, "difference", "ci_low", "ci_high", "p_t", "p_randomisation", "significant", "wins", "ties", "losses")
	}
	return cells(table.Number, "Diff.", percent(1-s.alpha())+" CI", "p (t)", "p (rand.)", "W/T/L")
}

func (d Difference) cells(f Format) []table.Cell {
	if f == CSV {
		row := []table.Cell{exactCell(d.Mean), exactCell(d.Low), exactCell(d.High), exactCell(d.TTest), exactCell(d.Randomisation)}
		return append(row, cells(table.Number, fmt.Sprint(d.Significant), fmt.Sprint(d.Wins), fmt.Sprint(d.Ties), fmt.Sprint(d.Losses))...)
	}
	return []table.Cell{
		table.Number(fmt.Sprintf("%+.4f", d.Mean)),
		table.Number(fmt.Sprintf("[%+.4f, %+.4f]", d.Low, d.High)),
		pCell(d.TTest), pCell(d.Randomisation),
		table.Number(fmt.Sprintf("%d/%d/%d", d.Wins, d.Ties, d.Losses)),
	}
}
