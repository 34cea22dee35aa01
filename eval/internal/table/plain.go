package table

import (
	"encoding/csv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Plain returns the table in aligned columns.
func (t Table) Plain() string {
	header, groups := t.render(style{escape: func(c Cell) string { return c.Text }, mark: Mark, spacer: " "})
	groups = append([][][]string{{header}}, groups...)
	widths := make([]int, len(header))
	for _, group := range groups {
		for _, row := range group {
			for i, text := range row {
				widths[i] = max(widths[i], Width(text))
			}
		}
	}
	var out strings.Builder
	for g, group := range groups {
		if g > 1 {
			out.WriteString("\n")
		}
		for _, row := range group {
			for i, text := range row {
				gap := strings.Repeat(" ", widths[i]-Width(text))
				if row[i] = text + gap; t.Header[i].Number {
					row[i] = gap + text
				}
			}
			out.WriteString(strings.TrimRight(strings.Join(row, "  "), " ") + "\n")
		}
	}
	if t.Note != "" {
		out.WriteString("\n" + wrap(Printable(t.Note), 80))
	}
	return out.String()
}

// Width returns the number of a terminal's columns that text takes.
func Width(text string) int {
	n := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

func wrap(text string, columns int) string {
	var lines []string
	for _, word := range strings.Fields(text) {
		if last := len(lines) - 1; last >= 0 && Width(lines[last])+1+Width(word) <= columns {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

// CSV returns the table for a spreadsheet. Text that one would take for a
// formula gets a leading apostrophe.
func (t Table) CSV() string {
	header, groups := t.render(style{escape: func(c Cell) string {
		if start := strings.TrimSpace(c.Text); !c.Number && start != "" && strings.Contains("=+-@", start[:1]) {
			return "'" + c.Text
		}
		return c.Text
	}})
	var out strings.Builder
	w := csv.NewWriter(&out)
	for _, group := range append([][][]string{{header}}, groups...) {
		w.WriteAll(group) // a Builder cannot fail
	}
	return out.String()
}
