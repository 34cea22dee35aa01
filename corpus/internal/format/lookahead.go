package format

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/nearword/nearword/internal/document"
)

// ChunkBytes is how much a Lookahead reads at a time, until a record needs more.
const ChunkBytes = 128 << 10

// A Lookahead holds as much of a text as its next record needs, so that a
// parser can see all of the record before it consumes any.
type Lookahead struct {
	src  io.Reader
	err  error // what src last returned
	buf  []byte
	Rest []byte // the part of buf that has not been consumed
	Line int    // of the start of Rest
}

// LookaheadOver reads text that is in memory.
func LookaheadOver(text []byte) Lookahead { return Lookahead{Rest: text, err: io.EOF, Line: 1} }

// Lookahead returns the file's text.
func (f *File) Lookahead() (Lookahead, error) {
	text, err := f.Text()
	return Lookahead{src: text, buf: make([]byte, 0, cmp.Or(f.textSize(), ChunkBytes)), Line: 1}, err
}

// More adds to Rest, which may move in memory. It fails at the end of the stream, and when
// Rest is already larger than a document can be.
func (s *Lookahead) More() bool {
	if s.err != nil || len(s.Rest) > document.MaxBytes {
		return false
	}
	held := len(s.Rest)
	s.buf = append(s.buf[:0], s.Rest...)
	s.buf = slices.Grow(s.buf, min(held, document.MaxBytes+1-held))
	for s.err == nil && len(s.buf) < cap(s.buf) {
		var n int
		n, s.err = s.src.Read(s.buf[len(s.buf):cap(s.buf)])
		s.buf = s.buf[:len(s.buf)+n]
	}
	s.Rest = s.buf
	return len(s.Rest) > held
}

// Window returns the next n bytes, or all that are left.
func (s *Lookahead) Window(n int) []byte {
	for len(s.Rest) < n && s.More() {
	}
	return s.Rest[:min(n, len(s.Rest))]
}

// ReadError returns what ended the stream, if it was not its end.
func (s *Lookahead) ReadError() error {
	if s.err == io.EOF {
		return nil
	}
	return s.err
}

// Ended reports whether all that is left of the stream is in Rest.
func (s *Lookahead) Ended() bool { return s.err != nil }

// Unread returns all the text that has not been consumed. Nothing else may read it then.
func (s *Lookahead) Unread() io.Reader { return io.MultiReader(bytes.NewReader(s.Rest), s.src) }

// Consume drops the first n bytes of Rest.
func (s *Lookahead) Consume(n int) {
	s.Line += bytes.Count(s.Rest[:n], []byte("\n"))
	s.Rest = s.Rest[n:]
}

// RestOfLine returns what is left of the line, or enough of it to be too large.
func (s *Lookahead) RestOfLine() []byte {
	for searched := 0; ; {
		if i := bytes.IndexByte(s.Rest[searched:], '\n'); i >= 0 {
			return s.Rest[:searched+i]
		}
		if searched = len(s.Rest); !s.More() {
			return s.Rest
		}
	}
}

// SkipLine consumes up to the end of the line, however far that is.
func (s *Lookahead) SkipLine() {
	for len(s.Rest) > 0 || s.More() {
		if i := bytes.IndexByte(s.Rest, '\n'); i >= 0 {
			s.Consume(i)
			return
		}
		s.Rest = nil
	}
}

// ReadErrorOf returns the error that ended the text of in, with its place; or nil.
func (f *File) ReadErrorOf(in *Lookahead) error {
	if err := in.ReadError(); err != nil {
		return f.ErrorAt(in.Line, "%w", err)
	}
	return nil
}
