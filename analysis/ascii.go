package analysis

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
	"unicode/utf8"
)

// The functions here treat a uint64 as eight bytes, all below 0x80.
const (
	eachByte = 0x0101010101010101
	highBits = 0x80 * eachByte
)

// between sets the high bit of each byte of x that lies in [lo, hi].
func between(x, lo, hi uint64) uint64 {
	return (x + (0x80-lo)*eachByte) &^ (x + (0x7F-hi)*eachByte) & highBits
}

// alnumBits returns a bit for each of 64 lower-cased bytes, set for a letter or digit.
func alnumBits(block *[64]byte) uint64 {
	const gather = 0x0002040810204081 // moves the eight high bits to the top byte
	var mask uint64
	for i := 0; i < 64; i += 8 {
		x := binary.LittleEndian.Uint64(block[i:])
		mask = mask>>8 | (between(x, 'a', 'z')|between(x, '0', '9'))*gather&(0xFF<<56)
	}
	return mask
}

// asciiLength returns the length of the prefix of text that scanASCII can take:
// the ASCII up to a separator or the end.
func (s *scanner) asciiLength(text []byte) int {
	n := 0
	for n+8 <= len(text) && binary.LittleEndian.Uint64(text[n:])&highBits == 0 {
		n += 8
	}
	for n < len(text) && text[n] < utf8.RuneSelf {
		n++
	}
	if s.dotlessI {
		if i := bytes.IndexByte(text[:n], 'I'); i >= 0 {
			n = i
		}
	}
	for 0 < n && n < len(text) && !isSeparator(text[n-1]) {
		n--
	}
	return n
}

// lowerASCII fills buf with text in lower case, then zeros up to the end of a
// block of 64 bytes.
func (s *scanner) lowerASCII(text []byte) {
	size := len(text)&^63 + 64
	buf := slices.Grow(s.buf[:0], size)[:size]
	clear(buf[copy(buf, text):])
	for i := 0; i < len(text); i += 8 {
		x := binary.LittleEndian.Uint64(buf[i:])
		binary.LittleEndian.PutUint64(buf[i:], x|between(x, 'A', 'Z')>>2)
	}
	s.buf, s.origins = buf, s.origins[:0]
}

// scanASCII emits the tokens of as much of text as it can, and returns how much.
// It finds the edges of words in bit masks, because a loop over bytes would
// mispredict a branch at each of them.
func (s *scanner) scanASCII(text []byte) int {
	n := s.asciiLength(text)
	if n == 0 {
		return 0
	}
	s.releaseCharacter()
	if n == 1 && isSeparator(text[0]) { // the space between two words of another script
		return n
	}
	s.lowerASCII(text[:n])
	buf := s.buf
	var start, done int // where the open run of letters starts; where the last token ends
	var open uint64     // 1 if the previous block ended in a letter or digit
	for block := 0; block < len(buf) && !s.stopped; block += 64 {
		mask := alnumBits((*[64]byte)(buf[block:]))
		starts, ends := mask&^(mask<<1|open), ^mask&(mask<<1|open)
		for ; ends != 0; ends &= ends - 1 {
			if open == 0 {
				start = block + bits.TrailingZeros64(starts)
				starts &= starts - 1
			}
			open = 0
			end := block + bits.TrailingZeros64(ends)
			switch {
			case start < done:
			case standsAlone(buf, start, end):
				if s.stopped || !s.yield(Token{buf[start:end:end], s.position, 1, s.base + start, s.base + end, Word}) {
					s.stopped = true
					return n
				}
				s.position++
			default:
				done = s.word(asciiWord(buf, start, end))
			}
		}
		if starts != 0 {
			start = block + bits.TrailingZeros64(starts)
		}
		open = mask >> 63
	}
	return n
}

// standsAlone reports whether the letters and digits buf[start:end] are surely
// one Word. It leaves the rare cases to asciiWord.
func standsAlone(buf []byte, start, end int) bool {
	return (buf[end] <= ' ' || buf[end+1] <= ' ' && buf[end] != '_' && buf[end] != '#') &&
		(start == 0 || buf[start-1] != '_') && end-start <= maxWord
}

// asciiWord widens the letters and digits buf[start:end] to the word that they
// begin, by the rules of Unicode's annex 29. buf ends in a zero.
func asciiWord(buf []byte, start, end int) (int, int) {
	for start > 0 && buf[start-1] == '_' {
		start--
	}
	for isAlnumByte(buf[end]) || buf[end] == '_' || isJoiner(buf[end]) && joins(buf[end-1], buf[end], buf[end+1]) {
		end++
	}
	return start, end
}

// joins reports whether the punctuation c holds its two neighbours together.
func joins(before, c, after byte) bool {
	letters := isLetterByte(before) && isLetterByte(after)
	digits := isDigitByte(before) && isDigitByte(after)
	switch c {
	case '.', '\'':
		return letters || digits
	case ':':
		return letters
	case ',', ';':
		return digits
	}
	return false
}
