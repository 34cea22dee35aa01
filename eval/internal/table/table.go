// Package table writes a table for a terminal, a spreadsheet, a page or a
// paper. Whatever a cell holds stays text in each of them.
package table

import (
	"strings"
	"unicode"
)

// A Table has as many cells in each row as in its header.
type Table struct {
	Header []Cell
	Groups [][][]Cell // of rows; a rule or a gap parts each from the next
	Note   string     // what a reader needs to know; CSV leaves it out
}

// A Cell is one entry of a table.
type Cell struct {
	Text   string
	Number bool // Text is of our own making; in a header, the column is set to the right
	Best   bool // in bold, where there is bold
	Marked bool // followed by Mark
}

// Mark is the sign that follows a marked cell, for the note to explain.
const Mark = "*"

// Text returns a cell of text.
func Text(text string) Cell { return Cell{Text: text} }

// Number returns a cell for a formatted number, or the heading above some.
func Number(text string) Cell { return Cell{Text: text, Number: true} }

// Printable makes text one line that cannot steer a terminal or reverse what follows.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), r == 0xFFFE, r == 0xFFFF:
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// A style turns cells into one kind of markup.
type style struct {
	escape       func(Cell) string
	bold         [2]string
	mark, spacer string // the spacer keeps the digits of unmarked cells in line
}

// render returns the header and the groups of rows as markup.
func (t Table) render(s style) (header []string, groups [][][]string) {
	hasMarks := make([]bool, len(t.Header))
	for _, group := range t.Groups {
		for _, row := range group {
			for i, cell := range row {
				hasMarks[i] = hasMarks[i] || cell.Marked
			}
		}
	}
	renderRow := func(row []Cell) []string {
		texts := make([]string, len(row))
		for i, cell := range row {
			texts[i] = s.render(cell, hasMarks[i])
		}
		return texts
	}
	for _, group := range t.Groups {
		var rows [][]string
		for _, row := range group {
			rows = append(rows, renderRow(row))
		}
		groups = append(groups, rows)
	}
	headings := make([]Cell, len(t.Header))
	for i, cell := range t.Header {
		headings[i] = Text(cell.Text) // even above numbers, it may be a user's name
	}
	return renderRow(headings), groups
}

func (s style) render(cell Cell, columnHasMarks bool) string {
	cell.Text = Printable(cell.Text)
	text := s.escape(cell)
	if cell.Best {
		text = s.bold[0] + text + s.bold[1]
	}
	switch {
	case cell.Marked:
		text += s.mark
	case columnHasMarks:
		text += s.spacer
	}
	return text
}

// alignments returns left or right for each column.
func (t Table) alignments(left, right string) []string {
	all := make([]string, len(t.Header))
	for i, cell := range t.Header {
		if all[i] = left; cell.Number {
			all[i] = right
		}
	}
	return all
}
