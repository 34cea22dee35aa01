package analysis

import "unicode/utf8"

// A heldCharacter waits for its successor, since their Bigram must come first.
// It has a copy of its form because the two may lie in different windows.
type heldCharacter struct {
	form       []byte // empty if nothing is held
	start, end int
}

// characterEnd returns the end of the letter at buf[at:] and its marks.
func characterEnd(buf []byte, at int) int {
	_, size := utf8.DecodeRune(buf[at:])
	for at += size; at < len(buf); at += size {
		var r rune
		if r, size = utf8.DecodeRune(buf[at:]); !isMark(r) {
			break
		}
	}
	return at
}

// character takes buf[from:to] as a Character that adjoins the one held, if any.
func (s *scanner) character(from, to int) {
	start, end := s.offsets(from, to)
	h := &s.held
	if n := len(h.form); n > 0 {
		pair := append(h.form, s.buf[from:to]...)
		s.send(Token{Form: pair, Position: s.position, Span: 2, Start: h.start, End: end, Kind: Bigram})
		h.form = pair[:n]
		s.releaseCharacter()
	}
	*h = heldCharacter{append(h.form, s.buf[from:to]...), start, end}
}

// releaseCharacter emits the Character held, if any.
func (s *scanner) releaseCharacter() {
	if h := &s.held; len(h.form) > 0 {
		s.send(Token{Form: h.form, Position: s.position, Span: 1, Start: h.start, End: h.end, Kind: Character})
		s.position++
		h.form = h.form[:0]
	}
}
