package topicfile

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"github.com/nearword/nearword/eval/internal/input"
)

// readTable reads lines of "id TAB text", or CSV. A header, if there is one,
// names the fields; if not, those after the text are named by their column, from "3".
func readTable(f *input.File) ([]*Record, error) {
	var records []*Record
	var header []string
	separator, anyText := separatorOf(firstContent(f.Head())), false
	for line := range f.Records() {
		cells, ok := tableCells(line, separator)
		switch {
		case !ok:
			return nil, f.Errorf("expected an id, a %s and the text on one line, but found %.60q", separatorName(separator), line)
		case len(cells) == 0, slices.Equal(cells, header):
		case !anyText && header == nil && isHeader(cells):
			header, records = cells, nil // what stood above it was a title
		case separator != '\t' && len(cells) > max(2, len(header)):
			return nil, f.Errorf("%d cells, not %d; is a %s unquoted?", len(cells), max(2, len(header)), separatorName(separator))
		default:
			records, anyText = append(records, tableRecord(cells, header, f.Line())), anyText || len(cells) > 1
		}
	}
	if header == nil && looksSwapped(records) {
		return nil, f.ErrorAt(records[0].Line, "the id must come before the text, unless a header names the columns")
	}
	return records, nil
}

// looksSwapped reports whether some ids have several words, while no text has.
func looksSwapped(records []*Record) bool {
	return slices.ContainsFunc(records, func(r *Record) bool { return strings.Count(r.ID, " ") > 1 }) &&
		!slices.ContainsFunc(records, func(r *Record) bool { return strings.Contains(strings.Join(r.fields["text"], ""), " ") })
}

// separatorOf takes a comma or a semicolon only where it ends the line's first word.
func separatorOf(line []byte) rune {
	if i := bytes.IndexAny(line, ",;"); i >= 0 && len(bytes.Fields(line[:i])) == 1 && !bytes.ContainsRune(line, '\t') {
		return rune(line[i])
	}
	return '\t'
}

func separatorName(separator rune) string {
	return cmp.Or(map[rune]string{',': "comma", ';': "semicolon"}[separator], "tab")
}

func tableCells(line []byte, separator rune) (cells []string, ok bool) {
	if separator == '\t' {
		return input.Cells(line, "\t"), bytes.ContainsRune(line, '\t')
	}
	r := csv.NewReader(bytes.NewReader(bytes.TrimRight(line, " ")))
	r.Comma, r.TrimLeadingSpace = separator, true
	cells, err := r.Read()
	return input.Trim(cells), err == nil && len(cells) > 1
}

func isHeader(cells []string) bool {
	// In "7 TAB topic" or "id TAB what is an id", a word only happens to be a heading.
	isData := func(cell string) bool {
		return len(strings.Fields(cell)) > 2 || strings.Trim(cell, "0123456789") == "" && cell != ""
	}
	return len(cells) > 1 && input.TopicColumn(cells) >= 0 && !slices.ContainsFunc(cells, isData)
}

func tableRecord(cells, header []string, line int) *Record {
	record, id := newRecord(line), max(0, input.TopicColumn(header))
	for i, cell := range cells {
		switch {
		case i == id:
			record.ID = cell
		case i < len(header) && len(header) > 2:
			record.add(header[i], cell)
		case i < 2:
			record.add("text", cell)
		default:
			record.add(strconv.Itoa(i+1), cell)
		}
	}
	return record
}
