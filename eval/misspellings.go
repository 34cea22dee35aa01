package eval

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/nearword/nearword/eval/internal/input"
)

// Misspellings maps a word to the ways in which people have misspelt it, all
// in lower case and in Unicode's composed form.
type Misspellings map[string][]string

// ReadMisspellings reads lines of "wrong TAB right". A comma, a semicolon or a
// space will do for the tab, and so will "->", after which several right words
// may stand, as in codespell's and Wikipedia's lists. A header of "right TAB
// wrong" swaps the columns.
func ReadMisspellings(src Source) (Misspellings, error) {
	f, err := src.open()
	if err != nil {
		return nil, err
	}
	defer f.Close()
	known, rightFirst := Misspellings{}, false
	for line := range f.Records() {
		cells := pairCells(norm.NFC.Bytes(bytes.ToLower(line)))
		if len(cells) == 0 {
			continue
		}
		if len(cells) < 2 || cells[0] == "" {
			return nil, f.Errorf(`expected "wrong TAB right", but found %.60q`, line)
		}
		if len(known) == 0 && input.Column(cells, "right", "correct", "correction") == 0 && input.Column(cells, "wrong", "misspelling", "typo") == 1 {
			rightFirst = true
			continue
		}
		if rightFirst {
			slices.Reverse(cells)
		}
		for _, right := range cells[1:] {
			if right != cells[0] {
				known[right] = append(known[right], cells[0])
			}
		}
	}
	if f.Err() != nil {
		return nil, f.Err()
	}
	if len(known) == 0 {
		return nil, fmt.Errorf("%s: there are no misspellings", f.Name)
	}
	for right, wrong := range known {
		slices.Sort(wrong) // so that the order of the lines does not matter
		known[right] = slices.Compact(wrong)
	}
	return known, nil
}

// pairCells returns the wrong word of a line, then the right ones.
func pairCells(line []byte) []string {
	if wrong, right, ok := bytes.Cut(line, []byte("->")); ok {
		return append([]string{string(bytes.TrimSpace(wrong))}, input.Cells(right, ",")...)
	}
	for _, sep := range []string{"\t", ",", ";"} {
		if bytes.Contains(line, []byte(sep)) {
			cells := input.Cells(line, sep)
			return cells[:min(2, len(cells))] // a third is a count or a remark
		}
	}
	if words := strings.Fields(string(line)); len(words) == 2 {
		return words
	}
	return []string{string(line)}
}
