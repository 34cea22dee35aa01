// Package wordlist reads files of words, and offers them for correcting.
package wordlist

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"path"
	"strconv"
	"strings"
	"unicode"

	"github.com/nearword/nearword/internal/textfile"
)

// A List is the entries of a file in its order, repeats included.
type List struct {
	Words  []string
	Counts []float64 // 1 where the file gives none
}

// Read reads one word a line, each optionally followed by a count, or a table
// whose heading names those columns, or the output of uniq -c. The name is for errors.
func Read(lines *textfile.Reader, name string) (*List, error) {
	list, parse, tabbed := &List{}, parseLine, false
	for first := true; ; {
		raw, err := lines.ReadLine()
		if err == io.EOF {
			return list, nil
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, lines.Line(), err)
		}
		line := strings.TrimFunc(string(raw), isBlank)
		if line == "" || first && isSeparatorLine(line) {
			continue
		}
		if first {
			first = false
			switch columns, isHeading := parseHeading(strings.TrimFunc(string(raw), isPadding)); {
			case isHeading:
				parse, tabbed = columns.parse, columns.separator == '\t'
				continue
			case path.Ext(name) == ".dic" && isDigits(line):
				return nil, fmt.Errorf("%s: a Hunspell dictionary holds stems, not words; list its words with unmunch first", name)
			case isFromUniq(string(raw)):
				parse = parseCountFirst
			}
		}
		if bytes.IndexByte(raw, 0) >= 0 {
			return nil, fmt.Errorf("%s:%d: a zero byte; is this a list of words?", name, lines.Line())
		}
		if tabbed { // where an empty cell at either end still counts
			line = strings.TrimFunc(string(raw), isPadding)
		}
		word, count, err := parse(line)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, lines.Line(), err)
		}
		if word != "" {
			list.Words, list.Counts = append(list.Words, word), append(list.Counts, count)
		}
	}
}

// isBlank includes the byte-order marks that joining files leaves within one.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' }

func isPadding(r rune) bool { return r != '\t' && isBlank(r) }

func isSeparator(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == ';' }

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// isFromUniq recognises a count before a word by the spaces that pad it, which
// an entry such as "7 Eleven" lacks.
func isFromUniq(raw string) bool {
	count, word, _ := strings.Cut(strings.TrimLeft(raw, " "), " ")
	return strings.HasPrefix(raw, " ") && isDigits(count) && !isDigits(strings.TrimSpace(word))
}

// parseCountFirst reads a line of uniq -c. The count of blank lines has no word.
func parseCountFirst(line string) (word string, count float64, err error) {
	cell, word, _ := strings.Cut(line, " ")
	count, ok := parseCount(cell)
	if !ok {
		return "", 0, fmt.Errorf("%.40q is not a count, though the first line starts with one", cell)
	}
	return strings.TrimSpace(word), count, nil
}

// parseLine takes the count off a line. After a tab there must be one. After a
// space, comma or semicolon, what is not a number is more of the word.
func parseLine(line string) (word string, count float64, err error) {
	if word, cell, found := strings.Cut(line, "\t"); found {
		count, ok := parseCount(cell)
		if !ok {
			return "", 0, notACount(cell)
		}
		return unquote(word), count, nil
	}
	// The earlier mark goes first, since the later may be within the count: "cat 1,200", "cat;1 200".
	space, mark := strings.LastIndexFunc(line, unicode.IsSpace), strings.IndexAny(line, ",;")
	for _, at := range []int{min(space, mark), max(space, mark)} {
		if at < 0 {
			continue
		}
		word, cell := line[:at], strings.TrimLeftFunc(line[at:], isSeparator)
		number := !strings.ContainsFunc(word, unicode.IsLetter) && (line[at] == ',') // such as 1,000
		if count, ok := parseCount(cell); ok && word != "" && !number {
			return unquote(strings.TrimRightFunc(word, isSeparator)), count, nil
		}
	}
	return line, 1, nil
}

func notACount(cell string) error {
	return fmt.Errorf("%.40q is not a count; a line holds one word, then optionally a number from 0", strings.TrimSpace(cell))
}

// unquote undoes the quoting of a cell.
func unquote(cell string) string {
	cell = strings.TrimSpace(cell)
	if len(cell) > 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
		return strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
	}
	return cell
}

// parseCount reads a number such as 1200, 1,200, 0.5 or 1.2e3.
func parseCount(cell string) (float64, bool) {
	cell = unquote(cell)
	if cell == "" || cell[0] < '0' || cell[0] > '9' {
		return 0, false
	}
	count, err := strconv.ParseFloat(ungroup(cell), 64)
	return count, err == nil && !math.IsInf(count, 0)
}

// ungroup drops the marks between thousands. One full stop is a decimal point.
func ungroup(number string) string {
	groups := strings.FieldsFunc(number, func(r rune) bool { return r == ',' || r == '.' || r == '\'' || unicode.IsSpace(r) })
	if len(groups) == 1 || len(groups) == 2 && strings.Contains(number, ".") {
		return number
	}
	for _, group := range groups[1:] {
		if len(group) != 3 {
			return number
		}
	}
	return strings.Join(groups, "")
}
