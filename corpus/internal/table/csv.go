package table

import (
	"bytes"
	"cmp"
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/internal/document"
)

// A csvScanner splits delimited text into rows. Unlike encoding/csv, it bounds
// a row, knows which cells had quotes, and loses one row to an unclosed quote,
// not all that follow.
type csvScanner struct {
	format.Lookahead
	delimiter byte
	cells     []byte // of the row being read, end to end
	ends      []int
	stray     bool // a cell of the row starts with a quote that is only text
}

// ReadCSV reads delimited text, whose delimiter is a comma unless another fits better.
func ReadCSV(f *format.File) error { return readDelimited(f, ',') }

// ReadTSV reads delimited text, whose delimiter is a tab unless another fits better.
func ReadTSV(f *format.File) error { return readDelimited(f, '\t') }

func readDelimited(f *format.File, usual byte) error {
	in, err := f.Lookahead()
	if err != nil {
		return err
	}
	s := &csvScanner{Lookahead: in}
	declared := declaredDelimiter(s.RestOfLine())
	if declared != 0 {
		s.SkipLine()
	}
	if s.delimiter = cmp.Or(f.Options.Delimiter, declared); s.delimiter == 0 {
		s.delimiter = bestDelimiter(f, usual).delimiter
	}
	t := table{file: f, delimited: true}
	if err := t.read(s.rows()); err != nil {
		return err
	}
	return f.ReadErrorOf(&s.Lookahead)
}

// declaredDelimiter reads the "sep=;" line that Excel follows; 0 if it is not one.
func declaredDelimiter(line []byte) byte {
	line = bytes.TrimPrefix(line, []byte(`"`))
	if len(line) < 5 || !bytes.EqualFold(line[:4], []byte("sep=")) || !CanDelimit(line[4]) {
		return 0
	}
	if len(bytes.Trim(line[5:], `", `+string(line[4:5]))) > 0 {
		return 0
	}
	return line[4]
}

// CanDelimit reports whether a byte can be the delimiter.
func CanDelimit(c byte) bool { return c < 0x80 && c != '"' && c != '\n' && c != '\r' }

// A delimiterFit says how well a delimiter splits the head of a file.
type delimiterFit struct {
	delimiter   byte
	rows, even  int // how many rows there are, and how many have the commonest width
	width       int
	first       []string
	strayQuotes int
}

func measureDelimiter(f *format.File, delimiter byte) delimiterFit {
	result, widths := delimiterFit{delimiter: delimiter}, map[int]int{}
	head := f.Head
	if end := bytes.LastIndexByte(head, '\n'); end > 0 && !f.HeadIsWhole {
		head = head[:end]
	}
	s := csvScanner{Lookahead: format.LookaheadOver(head), delimiter: delimiter}
	for r := range s.rows() {
		if result.rows++; result.rows == 1 {
			result.first = r.cells
		}
		if r.stray || r.err != nil {
			result.strayQuotes++
		}
		width := len(r.cells)
		if widths[width]++; width > 1 && widths[width] > result.even {
			result.width, result.even = width, widths[width]
		}
		if result.rows == sampleRows {
			break
		}
	}
	return result
}

// bestDelimiter parses the first rows with each delimiter, and picks the one that
// gives the most rows the same number of cells. The true delimiter occurs equally
// often in every row, while punctuation does not. It must also split the first row
// or, since that may be a title, most of the rows.
func bestDelimiter(f *format.File, usual byte) delimiterFit {
	best := delimiterFit{delimiter: usual}
	for _, delimiter := range []byte{usual, '\t', ';', ',', '|'} {
		next := measureDelimiter(f, delimiter)
		if len(next.first) < 2 && next.even*2 < next.rows {
			continue
		}
		if cmp.Or(next.even-best.even, best.strayQuotes-next.strayQuotes, tieBreak(next, best)) > 0 {
			best = next
		}
	}
	return best
}

// tieBreak favours a tab, which is never punctuation, and then more columns.
func tieBreak(a, b delimiterFit) int {
	if b.delimiter == '\t' && b.width > 1 {
		return 0
	}
	if a.delimiter == '\t' && a.width > 1 {
		return 1
	}
	return a.width - b.width
}

// ResemblesCSV recognises even rows under short names. Only tabs count in a
// ".txt" file, which is what Excel saves them as.
func ResemblesCSV(f *format.File) bool {
	if lines := f.HeadLines(1); len(lines) > 0 && declaredDelimiter(lines[0]) != 0 || f.Options.Delimiter != 0 {
		return true
	}
	best := bestDelimiter(f, ',')
	if best.even < 2 || best.even*10 < best.rows*9 || len(best.first) != best.width {
		return false
	}
	spaced := bytes.Contains(f.HeadLines(1)[0], []byte{best.delimiter, ' '}) // as prose is
	if best.delimiter != '\t' && (format.Extension(f.ID) == ".txt" || spaced && !format.IsIDName(best.first[0])) {
		return false
	}
	return best.first[best.width-1] != "" && best.first[0] != "" && !slices.ContainsFunc(best.first, func(name string) bool {
		return IsNumber(name) || len(strings.Fields(name)) > 4 || strings.ContainsAny(name, "={}<>")
	})
}

// rows yields the rows that have something in them.
func (s *csvScanner) rows() iter.Seq[row] {
	return func(yield func(row) bool) {
		for len(s.Rest) > 0 || s.More() {
			r := s.row()
			if s.ReadError() != nil && len(s.Rest) == 0 {
				return // the row may be cut short
			}
			if (r.err != nil || r.filled() > 0) && !yield(r) {
				return
			}
		}
	}
}

var errUnclosedQuote = errors.New("a quote opens a cell here and does not close it")

func (s *csvScanner) row() row {
	r := row{line: s.Line}
	s.cells, s.ends, s.stray = s.cells[:0], s.ends[:0], false
	at := 0
	for last := false; !last && r.err == nil; {
		at, last, r.err = s.cell(at)
		if s.ends = append(s.ends, len(s.cells)); len(s.ends) > maxColumns {
			r.err = errTooManyColumns
		}
	}
	if at > document.MaxBytes {
		r.err = document.ErrTooLarge
	}
	if s.Consume(at); r.err != nil {
		r.line = s.Line
		s.SkipLine()
		return r
	}
	all, start := string(s.cells), 0
	r.cells, r.stray = make([]string, len(s.ends)), s.stray
	for i, end := range s.ends {
		r.cells[i], start = all[start:end], end
	}
	if len(s.Rest) > 0 {
		s.Consume(1)
	}
	return r
}

// cell reads the cell at an offset of Rest. It returns the offset of the next
// cell or, after the last, of the line's end.
func (s *csvScanner) cell(at int) (next int, last bool, err error) {
	at = s.skipPadding(at)
	end, ok := at, false
	if s.has(at) && s.Rest[at] == '"' {
		size := len(s.cells)
		if end, ok = s.quoted(at); !ok {
			// Tabs are often written with no quoting at all.
			if s.delimiter != '\t' && (end < 0 || bytes.IndexByte(s.Rest[at:end], '\n') >= 0) {
				return at, true, errUnclosedQuote
			}
			s.cells, s.stray = s.cells[:size], s.delimiter != '\t'
		}
	}
	if !ok {
		for end = at; s.has(end) && s.Rest[end] != s.delimiter && s.Rest[end] != '\n'; {
			end++
		}
		s.cells = append(s.cells, bytes.TrimSpace(s.Rest[at:end])...)
	}
	if s.has(end) && s.Rest[end] == s.delimiter {
		return end + 1, false, nil
	}
	return end, true, nil
}

// quoted reads a cell in quotes, and returns where it ends or goes wrong,
// which is -1 if no other quote follows.
func (s *csvScanner) quoted(at int) (end int, ok bool) {
	for at++; s.has(at); {
		n := bytes.IndexByte(s.Rest[at:], '"')
		if n < 0 {
			s.cells, at = append(s.cells, s.Rest[at:]...), len(s.Rest)
			continue
		}
		s.cells, at = append(s.cells, s.Rest[at:at+n]...), at+n+1
		if s.has(at) && s.Rest[at] == '"' {
			s.cells, at = append(s.cells, '"'), at+1
			continue
		}
		at = s.skipPadding(at)
		return at, !s.has(at) || s.Rest[at] == s.delimiter || s.Rest[at] == '\n'
	}
	return -1, false
}

func (s *csvScanner) skipPadding(at int) int {
	for s.delimiter != ' ' && s.has(at) && s.Rest[at] == ' ' {
		at++
	}
	return at
}

// has reports whether there is a byte at an offset, reading on if need be.
func (s *csvScanner) has(at int) bool { return at < len(s.Rest) || s.More() }
