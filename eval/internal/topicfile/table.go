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
	separator := separatorOf(firstContent(f.Head()))
	for line := range f.Records() {
		cells, ok := tableCells(line, separator)
		switch {
		case !ok:
			return nil, f.Errorf("expected an id, a %s and the text, but found %.60q", separatorName(separator), line)
		case len(cells) == 0, slices.Equal(cells, header):
		case len(records) == 0 && header == nil && isHeader(cells):
			header = cells
		case separator != '\t' && len(cells) > max(2, len(header)):
			return nil, f.Errorf("%d cells, not %d; is a %s unquoted?", len(cells), max(2, len(header)), separatorName(separator))
		default:
			records = append(records, tableRecord(cells, header, f.Line()))
		}
	}
	return records, nil
}

// separatorOf takes a comma or a semicolon only where it ends the line's first word.
func separatorOf(line []byte) rune {
	if i := bytes.IndexAny(line, ",; "); i >= 0 && line[i] != ' ' && !bytes.ContainsRune(line, '\t') {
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
	return input.IsTopicHeading(cells[0]) && slices.ContainsFunc(cells[1:], func(cell string) bool {
		return len(strings.Fields(cell)) <= 2 // a name, not a query
	})
}

func tableRecord(cells, header []string, line int) *Record {
	record := newRecord(line)
	record.ID = cells[0]
	for i := 1; i < len(cells); i++ {
		switch {
		case i < len(header) && len(header) > 2:
			record.add(header[i], cells[i])
		case i == 1:
			record.add("text", cells[i])
		default:
			record.add(strconv.Itoa(i+1), cells[i])
		}
	}
	return record
}
