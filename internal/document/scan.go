package document

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"strings"
)

// A scanner checks JSON in one pass. The standard library's is several times
// slower, and fastjson's lets control characters through and has no bound on
// depth. Each method takes the index at which its token starts, and returns
// the index after it, or invalid.
type scanner struct {
	data []byte

	tooDeep   bool
	multiline bool
	nonASCII  bool // may be set for ASCII too
}

const invalid = -1

// valid reports whether data is one value, with at most space around it.
func (s *scanner) valid() bool {
	end := s.value(s.space(0), 0)
	return end != invalid && s.space(end) == len(s.data)
}

// at returns the byte at i, or 0, which no token has, outside data.
func (s *scanner) at(i int) byte {
	if uint(i) < uint(len(s.data)) {
		return s.data[i]
	}
	return 0
}

func (s *scanner) space(i int) int {
	for ; ; i++ {
		switch s.at(i) {
		case '\n', '\r':
			s.multiline = true
		case ' ', '\t':
		default:
			return i
		}
	}
}

func (s *scanner) value(i, depth int) int {
	switch s.at(i) {
	case '"':
		return s.text(i)
	case '{':
		return s.container(i, depth+1, '}')
	case '[':
		return s.container(i, depth+1, ']')
	case 't':
		return s.word(i, "true")
	case 'f':
		return s.word(i, "false")
	case 'n':
		return s.word(i, "null")
	}
	return s.number(i)
}

func (s *scanner) container(i, depth int, closer byte) int {
	if s.tooDeep = depth > MaxDepth; s.tooDeep {
		return invalid
	}
	if i = s.space(i + 1); s.at(i) == closer {
		return i + 1
	}
	for {
		if closer == '}' {
			i = s.key(i)
		}
		switch i = s.space(s.value(i, depth)); s.at(i) {
		case ',':
			i = s.space(i + 1)
		case closer:
			return i + 1
		default:
			return invalid
		}
	}
}

// key takes in the colon and the space around it.
func (s *scanner) key(i int) int {
	if s.at(i) != '"' {
		return invalid
	}
	if i = s.space(s.text(i)); s.at(i) != ':' {
		return invalid
	}
	return s.space(i + 1)
}

func (s *scanner) text(i int) int {
	for i++; i != invalid; {
		switch i = s.plain(i); {
		case s.at(i) == '"':
			return i + 1
		case s.at(i) == '\\':
			i = s.escape(i)
		case s.at(i) < ' ':
			return invalid
		default:
			s.nonASCII = s.nonASCII || s.at(i) >= 0x80
			i++
		}
	}
	return invalid
}

// plain skips, eight at a time, bytes of a string that stand for themselves.
func (s *scanner) plain(i int) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	var seen, special uint64
	for ; i+8 <= len(s.data) && special == 0; i += bits.TrailingZeros64(special) / 8 {
		word := binary.LittleEndian.Uint64(s.data[i:])
		quotes, slashes := word^('"'*ones), word^('\\'*ones)
		// A byte borrows, and so gains its high bit, if it is a quote, a
		// backslash or a control character. The lowest such bit is exact.
		special = ((quotes - ones) | (slashes - ones) | (word - ' '*ones)) &^ word & highs
		seen |= word
	}
	s.nonASCII = s.nonASCII || seen&highs != 0
	return i
}

func (s *scanner) escape(i int) int {
	if strings.IndexByte(`"\/bfnrt`, s.at(i+1)) >= 0 {
		return i + 2
	}
	if s.at(i+1) != 'u' {
		return invalid
	}
	for n := range 4 {
		if c := s.at(i + 2 + n); (c < '0' || c > '9') && (c|0x20 < 'a' || c|0x20 > 'f') {
			return invalid
		}
	}
	return i + 6
}

func (s *scanner) word(i int, word string) int {
	if !bytes.HasPrefix(s.data[i:], []byte(word)) {
		return invalid
	}
	return i + len(word)
}

func (s *scanner) number(i int) int {
	if s.at(i) == '-' {
		i++
	}
	if s.at(i) == '0' {
		i++
	} else {
		i = s.digits(i)
	}
	if s.at(i) == '.' {
		i = s.digits(i + 1)
	}
	if s.at(i)|0x20 != 'e' {
		return i
	}
	if i++; s.at(i) == '+' || s.at(i) == '-' {
		i++
	}
	return s.digits(i)
}

// digits wants at least one.
func (s *scanner) digits(start int) int {
	i := start
	for '0' <= s.at(i) && s.at(i) <= '9' {
		i++
	}
	if i == start {
		return invalid
	}
	return i
}
