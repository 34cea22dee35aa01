package wordlist

import (
	"cmp"
	"slices"
	"strings"
)

// A table says where a spreadsheet's heading has put the words and their counts.
type table struct {
	separator          byte
	word, count, width int
}

// isSeparatorLine recognises the line by which Excel is told a file's separator.
func isSeparatorLine(line string) bool { return line == "sep=," || line == "sep=;" }

func parseHeading(line string) (t table, ok bool) {
	line = strings.ToLower(line)
	for _, separator := range []byte("\t,; ") {
		names := splitCells(line, separator)
		column := func(wanted ...string) int {
			return slices.IndexFunc(names, func(name string) bool { return slices.Contains(wanted, unquote(name)) })
		}
		if separator == ' ' { // which parts no columns for sure, so only the usual two will do
			names = strings.Fields(line)
		}
		t = table{separator, column("word", "term"), column("count", "frequency", "freq"), len(names)}
		if t.word >= 0 && t.count >= 0 && (separator != ' ' || t == table{' ', 0, 1, 2}) {
			return t, true
		}
	}
	return table{}, false
}

// parse reads a row. One whose word is empty gives no entry.
func (t table) parse(line string) (word string, count float64, err error) {
	cells := splitCells(line, t.separator)
	if t.separator == ' ' || len(cells) == 1 {
		return parseLine(line)
	}
	if last := t.width - 1; len(cells) > t.width && t.count == last { // "cat,1,200", or a stray separator
		cells[last] = strings.TrimRightFunc(strings.Join(cells[last:], string(t.separator)), isSeparator)
	}
	cells = append(cells, make([]string, max(t.width-len(cells), 0))...)
	word = unquote(cells[t.word])
	if word == "" || word == `""` {
		return "", 0, nil
	}
	count, ok := parseCount(cmp.Or(strings.TrimSpace(cells[t.count]), "1"))
	if !ok {
		return "", 0, notACount(cells[t.count])
	}
	return word, count, nil
}

// splitCells cuts a line at each separator that is not within a quoted cell.
// The cells keep their quotes.
func splitCells(line string, separator byte) (cells []string) {
	start, quoted := 0, false
	for i := range len(line) {
		switch {
		case line[i] == '"' && line[start] == '"' && separator != '\t':
			quoted = !quoted
		case line[i] == separator && !quoted:
			cells, start = append(cells, line[start:i]), i+1
		}
	}
	return append(cells, line[start:])
}
