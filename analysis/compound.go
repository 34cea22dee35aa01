package analysis

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// word emits buf[from:to], which is one word by Unicode's rules, as a Word or as
// a Whole and its parts. It returns where the last token ends.
func (s *scanner) word(from, to int) int {
	word := s.buf[from:to]
	start, end := s.nextPart(word, 0)
	switch {
	case start == end: // nothing but underscores, or nothing
		return to
	case end-start == len(word):
		if len(word) == 1 && isLetterByte(word[0]) {
			to += signLength(s.buf[to:])
		}
		s.emitWord(from, to)
		return to
	}
	s.emit(Whole, from, to, s.countParts(word))
	for ; start < end; start, end = s.nextPart(word, end) {
		s.emitWord(from+start, from+end)
	}
	return to
}

// signLength returns the length of the "++" or "#" that starts rest and turns
// the letter before it into a name, as in C++, C++17 and F#, or 0.
func signLength(rest []byte) int {
	n := 0
	switch {
	case bytes.HasPrefix(rest, []byte("++")):
		n = 2
	case bytes.HasPrefix(rest, []byte("#")):
		n = 1
	}
	if r, _ := utf8.DecodeRune(rest[n:]); r == '_' || unicode.IsLetter(r) && !isUnspaced(r) {
		return 0
	}
	return n
}

func (l *language) countParts(word []byte) int {
	n := 0
	for start, end := l.nextPart(word, 0); start < end; start, end = l.nextPart(word, end) {
		n++
	}
	return n
}

// nextPart returns the first part of word at or after at; start equals end if
// there is none.
func (l *language) nextPart(word []byte, at int) (start, end int) {
	for start = at; start < len(word); {
		r, size := utf8.DecodeRune(word[start:])
		if startsWord(r) {
			break
		}
		start += size
	}
	end = start
	if start < 2 || !isDigitByte(word[start-2]) || word[start-1] == '_' { // not the tail of 1.2.3
		end += numberLength(word[start:])
	}
	for last := rune(0); end < len(word); {
		r, size := utf8.DecodeRune(word[end:])
		if !isWordRune(r) && !l.staysInPart(last, r, word[end+size:]) {
			break
		}
		last, end = r, end+size
	}
	return start, end
}

// staysInPart reports whether the punctuation r, between last and rest, is part
// of the spelling of a word: an English possessive, or a Hebrew abbreviation.
func (l *language) staysInPart(last, r rune, rest []byte) bool {
	if r == '\'' && l.possessives && len(rest) > 0 && rest[0] == 's' {
		next, _ := utf8.DecodeRune(rest[1:])
		return !isWordRune(next)
	}
	return (r == '\'' || r == '"') && isHebrew(last)
}
