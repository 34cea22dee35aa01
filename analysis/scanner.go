package analysis

import "golang.org/x/text/unicode/norm"

// A scanner holds the state of one pass over a text. It takes the text a window
// at a time, and a window a stretch at a time: ASCII stretches go to ascii.go,
// the others to normalize.go and then segment.go. Both ways end in compound.go.
type scanner struct {
	*language
	libraryOnly bool // turns the fast paths off, for the test that they agree

	yield    func(Token) bool
	stopped  bool // yield has returned false
	position int

	base    int      // where the stretch starts in the text
	buf     []byte   // the stretch, normalised; forms are slices of it
	origins []origin // for each byte of buf; empty if they have not moved

	held heldCharacter

	// Scratch space that is kept to save allocations.
	cluster, composed []byte
	nfkc              norm.Iter
	segments          [][]byte
	types             []int
}

// An origin is the range of a stretch that a normalised byte came from.
type origin struct{ start, end uint16 }

func (s *scanner) scan(text []byte, yield func(Token) bool) {
	s.yield, s.stopped, s.position = yield, false, 0
	for at := 0; at < len(text) && !s.stopped; {
		n := windowLength(text[at:])
		if n > 0 {
			s.scanWindow(text[:at+n], at)
		} else {
			n = letterRunLength(text[at:])
			s.releaseCharacter()
			s.position++
		}
		at += n
	}
	s.releaseCharacter()
	s.yield = nil
}

// scanWindow emits the tokens of text[at:].
func (s *scanner) scanWindow(text []byte, at int) {
	for at < len(text) && !s.stopped {
		end := len(text)
		if !s.libraryOnly {
			s.base = at
			at += s.scanASCII(text[at:])
			end = at + stretchLength(text[at:])
		}
		if at < end {
			s.base = at
			s.normalize(text[at:end])
			s.scanNormalized()
		}
		at = end
	}
}

// offsets returns the range of the text that buf[from:to] came from.
func (s *scanner) offsets(from, to int) (start, end int) {
	if len(s.origins) > 0 {
		from, to = int(s.origins[from].start), int(s.origins[to-1].end)
	}
	return s.base + from, s.base + to
}

// emit yields buf[from:to] as a token at the current position.
func (s *scanner) emit(kind Kind, from, to, span int) {
	start, end := s.offsets(from, to)
	s.send(Token{Form: s.buf[from:to:to], Position: s.position, Span: span, Start: start, End: end, Kind: kind})
}

// emitWord yields buf[from:to] as a Word and moves to the next position.
func (s *scanner) emitWord(from, to int) {
	s.emit(Word, from, to, 1)
	s.position++
}

func (s *scanner) send(t Token) {
	if !s.stopped && len(t.Form) <= maxWord {
		s.stopped = !s.yield(t)
	}
}
