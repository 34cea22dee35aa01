package corpus

import (
	"bytes"
	"slices"

	"github.com/nearword/nearword/internal/document"
)

// A jsonScanner finds where the values of a JSON stream start and end, and
// holds no more than one of them. It leaves it to document.Clean to judge them.
type jsonScanner struct {
	lookahead

	// indent is the width of the space before rest on its line, or -1 if
	// there is more than space.
	indent int

	// unclosed lists, in order, the lines ahead that an earlier scan has seen
	// open a value which never closes.
	unclosed []int
}

// scannerOver scans text that is in memory.
func scannerOver(text []byte) *jsonScanner { return &jsonScanner{lookahead: lookaheadOver(text)} }

func (s *jsonScanner) consume(n int) {
	s.lookahead.consume(n)
	s.indent = -1
}

// peek consumes space and returns the next byte, if there is one.
func (s *jsonScanner) peek() (c byte, ok bool) {
	for len(s.rest) > 0 || s.more() {
		switch c := s.rest[0]; {
		case c == '\n':
			s.line, s.indent = s.line+1, 0
		case c != ' ' && c != '\t':
			return c, true
		case s.indent >= 0:
			s.indent++
		}
		s.rest = s.rest[1:]
	}
	return 0, false
}

// accept consumes c if it comes next.
func (s *jsonScanner) accept(c byte) bool {
	next, ok := s.peek()
	if ok = ok && next == c; ok {
		s.consume(1)
	}
	return ok
}

// skipToObject consumes lines until one opens an object at the given indent,
// or until one is indented less. It reports whether there was such a line.
func (s *jsonScanner) skipToObject(indent int) bool {
	for {
		s.skipLine()
		c, ok := s.peek()
		if !ok || s.indent == indent && c == '{' || s.indent < indent && (c == ']' || c == '{') {
			return ok
		}
	}
}

// An ending says how a value stopped.
type ending int

const (
	closed    ending = iota // as a value should
	cutShort                // by the end of the stream or the limit on size
	broken                  // at something that cannot be there
	overtaken               // at an object that looks like the next record
)

// value returns the value that starts rest, without consuming it. If it does
// not close, the text includes the byte that shows so.
func (s *jsonScanner) value() ([]byte, ending) {
	if s.takeUnclosed() {
		n, end := measureValue(s.window(len(s.restOfLine()) + 1))
		if end == cutShort {
			end = broken
		}
		return s.rest[:n], end
	}
	n, end := measureValue(s.rest)
	for end == cutShort && s.more() {
		n, end = measureValue(s.rest)
	}
	if end != closed {
		s.unclosed = unclosedLines(s.rest[:n], s.line)
	}
	return s.rest[:n], end
}

// takeUnclosed reports, once for a line, that no scan need go past its end.
// Otherwise values that are unclosed inside one another would each be followed
// to the same fault.
func (s *jsonScanner) takeUnclosed() bool {
	at, found := slices.BinarySearch(s.unclosed, s.line)
	if found {
		s.unclosed = s.unclosed[at+1:]
	}
	return found
}

// unclosedLines returns the lines after the first on which text leaves a bracket
// open. It spares the innermost, which may be of a sound record that a limit has cut.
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
					return i + 1, overtaken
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
	return len(text), cutShort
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
			return i, cutShort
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
func (s *jsonScanner) skipValue() bool {
	for depth := 0; ; {
		c, ok := s.peek()
		switch {
		case !ok:
			return false
		case c == '{' || c == '[':
			depth++
			s.consume(1)
		case c == '}' || c == ']':
			depth--
			s.consume(1)
		default:
			text, end := s.value()
			if end != closed {
				return false
			}
			s.consume(len(text))
		}
		if depth <= 0 {
			return depth == 0
		}
	}
}
