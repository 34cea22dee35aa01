package jsonfile

import (
	"bytes"
	"slices"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/internal/document"
)

// A scanner finds where the values of a JSON stream start and end, and
// holds no more than one of them. It leaves it to document.Clean to validate them.
//
// A value that never closes is followed to the end of the file, or to the limit on a
// document. Reading then resumes on the next line. If many lines each leave a bracket
// open, each would be followed just as far, which takes quadratic time. So a failed
// scan notes the lines whose brackets were still open when it failed. A scan from one
// of those would fail at the same place, and so it stops at the end of its line.
type scanner struct {
	format.Lookahead

	// indent is the width of the space before Rest on its line, or -1 if
	// there is more than space.
	indent int

	// unclosed lists, in order, the lines ahead that an earlier scan has seen
	// open a value which never closes.
	unclosed []int
}

// scannerOver scans text that is in memory.
func scannerOver(text []byte) *scanner { return &scanner{Lookahead: format.LookaheadOver(text)} }

// Consume is that of the Lookahead, and also notes that the line has more than space.
func (s *scanner) Consume(n int) {
	s.Lookahead.Consume(n)
	s.indent = -1
}

// peek consumes space and returns the next byte, if there is one.
func (s *scanner) peek() (c byte, ok bool) {
	for len(s.Rest) > 0 || s.More() {
		switch c := s.Rest[0]; {
		case c == '\n':
			s.Line, s.indent = s.Line+1, 0
		case c != ' ' && c != '\t':
			return c, true
		case s.indent >= 0:
			s.indent++
		}
		s.Rest = s.Rest[1:]
	}
	return 0, false
}

// accept consumes c if it comes next.
func (s *scanner) accept(c byte) bool {
	next, ok := s.peek()
	if ok = ok && next == c; ok {
		s.Consume(1)
	}
	return ok
}

// skipToObject consumes lines until one opens an object at the given indent,
// or until one is indented less. It reports whether there was such a line.
func (s *scanner) skipToObject(indent int) bool {
	for {
		s.SkipLine()
		c, ok := s.peek()
		if !ok || s.indent == indent && c == '{' || s.indent < indent && (c == ']' || c == '{') {
			return ok
		}
	}
}

// An ending says how a value stopped.
type ending int

const (
	closed       ending = iota // as a value should
	truncated                  // by the end of the stream or the limit on size
	broken                     // at something that cannot be there
	atNextRecord               // at an object that looks like the next record
)

// value returns the value that starts Rest, without consuming it. If it does
// not close, the text includes the byte that shows so.
func (s *scanner) value() ([]byte, ending) {
	if s.takeUnclosed() {
		n, end := measureValue(s.Window(len(s.RestOfLine()) + 1))
		if end == truncated {
			end = broken
		}
		return s.Rest[:n], end
	}
	n, end := measureValue(s.Rest)
	for end == truncated && s.More() {
		n, end = measureValue(s.Rest)
	}
	if end != closed {
		s.unclosed = unclosedLines(s.Rest[:n], s.Line)
	}
	return s.Rest[:n], end
}

// takeUnclosed reports whether the current line is known to be unclosed, and forgets it.
func (s *scanner) takeUnclosed() bool {
	at, found := slices.BinarySearch(s.unclosed, s.Line)
	if found {
		s.unclosed = s.unclosed[at+1:]
	}
	return found
}

// unclosedLines returns the lines after the first on which text leaves a bracket
// open. It leaves out the innermost ones, which may belong to a valid record that the
// limit has cut.
func unclosedLines(text []byte, first int) []int {
	const spared = 8
	var open []int
	for i, line := 0, first; i < len(text); i++ {
		switch text[i] {
		case '\n':
			line++
		case '"':
			n, _ := measureString(text[i:])
			i += n - 1
		case '{', '[':
			open = append(open, line)
		case '}', ']':
			open = open[:max(len(open)-1, 0)]
		}
	}
	open = open[:max(len(open)-spared, 0)]
	return slices.DeleteFunc(slices.Compact(open), func(line int) bool { return line == first })
}

// measureValue returns the length of the value that starts text, and how it stopped.
// It checks only that brackets match and open where a value may start. That is enough
// to notice a missing "}" at the next record, instead of at the end of the file.
func measureValue(text []byte) (int, ending) {
	var (
		open  [document.MaxDepth + 1]byte
		depth int
		last  byte // the last byte that was not space
	)
	for i := 0; i < len(text); i++ {
		c := text[i]
		switch c {
		case ' ', '\t', '\n', ',', ':':
			if depth == 0 {
				return max(i, 1), closed
			}
			if c <= ' ' {
				continue
			}
		case '"':
			n, end := measureString(text[i:])
			if i += n - 1; end != closed || depth == 0 {
				return i + 1, end
			}
		case '{', '[':
			if depth > 0 && last != ':' && (open[depth-1] == '{' || last != '[' && last != ',') {
				if depth == 1 && c == '{' && last == ',' {
					return i + 1, atNextRecord
				}
				return i + 1, broken
			}
			if open[depth], depth = c, depth+1; depth == len(open) {
				return i + 1, broken
			}
		case '}', ']':
			if depth == 0 {
				return max(i, 1), closed
			}
			if depth--; open[depth] != c-2 { // each closer follows its opener by two in ASCII
				return i + 1, broken
			}
			if depth == 0 {
				return i + 1, closed
			}
		}
		last = c
	}
	return len(text), truncated
}

// measureString measures the string that starts text. A line end breaks it.
func measureString(text []byte) (int, ending) {
	for i := 1; ; i++ {
		n := bytes.IndexByte(text[i:], '"')
		if n < 0 {
			n = len(text) - i
		}
		if at := bytes.IndexByte(text[i:i+n], '\n'); at >= 0 {
			return i + at + 1, broken
		}
		if i += n; i == len(text) {
			return i, truncated
		}
		slashes := 0
		for text[i-1-slashes] == '\\' {
			slashes++
		}
		if slashes%2 == 0 {
			return i + 1, closed
		}
	}
}

// skipValue consumes a value of any size. It reports whether the value closed.
func (s *scanner) skipValue() bool {
	for depth := 0; ; {
		c, ok := s.peek()
		switch {
		case !ok:
			return false
		case c == '{' || c == '[':
			depth++
			s.Consume(1)
		case c == '}' || c == ']':
			depth--
			s.Consume(1)
		default:
			text, end := s.value()
			if end != closed {
				return false
			}
			s.Consume(len(text))
		}
		if depth <= 0 {
			return depth == 0
		}
	}
}
