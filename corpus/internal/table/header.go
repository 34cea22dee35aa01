package table

import (
	"slices"
	"strings"

	"github.com/nearword/nearword/corpus/internal/format"
)

// maxTitleRows is how many rows may stand above a header that was not asked for.
const maxTitleRows = 20

// splitHeader finds the header among a table's first rows, and warns unless it
// is the very first. A table without one gets a header of empty names.
func (t *table) splitHeader(sample []row) (header row, data []row) {
	f := t.file
	if f.Options.Header > 0 || sample[0].err != nil && f.Options.Header == 0 {
		return sample[0], sample[1:]
	}
	if f.Options.Header != format.NoHeader {
		at := headerIndex(sample)
		if at > 0 {
			f.Warn(sample[at].line, "the table starts here, and what is above it is left out; to start elsewhere, set the Header option")
		}
		if sample = sample[at:]; !looksLikeData(sample[0], sample[1:]) {
			return sample[0], sample[1:]
		}
		f.Warn(sample[0].line, "this looks like data, so the columns are called column1, column2 and so on; if it is the header, set the Header option to %d", sample[0].line)
	}
	width := 0
	for _, r := range sample {
		width = max(width, len(r.cells))
	}
	return row{line: sample[0].line, cells: make([]string, width)}, sample
}

// headerIndex returns where the table starts. People put titles, notes and names of
// groups of columns above a header. Those fill fewer cells than a typical row below
// them, while a header names every column, so it is the first row that is not sparse.
func headerIndex(sample []row) int {
	for i, r := range sample[:min(len(sample), maxTitleRows)] {
		if r.err != nil {
			break
		}
		if slices.ContainsFunc(r.cells, format.IsIDName) || !isTitle(r, sample[i+1:]) {
			// Data under a sparse row shows that the sparse row was the header.
			if i > 0 && looksLikeData(r, sample[i+1:]) && (sample[i-1].filled() > 1 || isPlainName(sample[i-1].cells[0])) {
				return i - 1
			}
			return i
		}
	}
	return 0
}

func isPlainName(cell string) bool { return !strings.ContainsAny(cell, " #:") }

func isTitle(r row, below []row) bool {
	if len(below) == 0 {
		return false
	}
	counts := make([]int, len(below))
	for i, b := range below {
		counts[i] = b.filled()
	}
	slices.Sort(counts)
	filled, usual := r.filled(), counts[len(counts)/2]
	switch {
	case filled >= usual:
		return false
	case strings.HasPrefix(r.cells[0], "#"):
		return true
	case len(r.cells) == usual && r.cells[0] == "" && filled == usual-1:
		return false // the first column is an index, as pandas and R write it
	case filled == 1, filled*2 <= usual:
		return true
	}
	// Names over numbers on the next row make this one the names of groups.
	return len(below) > 1 && below[0].filled() > filled && !slices.ContainsFunc(below[0].cells, isNumeric) &&
		slices.ContainsFunc(below[1].cells, isNumeric)
}

// looksLikeData reports whether a row is like those below it: it has a number
// over a column of them, or is little but a sentence. A year can be the name
// of a column of other numbers.
func looksLikeData(r row, below []row) bool {
	if slices.ContainsFunc(r.cells, format.IsIDName) {
		return false
	}
	if last := r.cells[len(r.cells)-1]; len(r.cells) <= 2 && len(strings.Fields(last)) >= 3*len(r.cells) && !strings.HasSuffix(last, "?") {
		return true
	}
	for i, cell := range r.cells {
		if !isNumeric(cell) {
			continue
		}
		like, unlike := 0, 0
		for _, b := range below {
			switch {
			case i >= len(b.cells) || b.cells[i] == "":
			case isNumeric(b.cells[i]) && (!isYear(cell) || isYear(b.cells[i])):
				like++
			default:
				unlike++
			}
		}
		if like > unlike || len(below) == 0 {
			return true
		}
	}
	return false
}

func isYear(cell string) bool {
	return len(cell) == 4 && allDigits(cell) && "1800" <= cell && cell <= "2199"
}
