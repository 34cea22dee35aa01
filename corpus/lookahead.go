package corpus

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/nearword/nearword/internal/document"
)

const scanChunk = 128 << 10

// A lookahead holds as much of a text as its next record needs, so that a
// parser can see all of the record before it consumes any.
type lookahead struct {
	src  io.Reader
	err  error // what src last returned
	buf  []byte
	rest []byte // the part of buf that has not been consumed
	line int    // of the start of rest
}

// lookaheadOver reads text that is in memory.
func lookaheadOver(text []byte) lookahead { return lookahead{rest: text, err: io.EOF, line: 1} }

// lookahead returns the file's text.
func (f *file) lookahead() (lookahead, error) {
	text, err := f.text()
	return lookahead{src: text, buf: make([]byte, 0, cmp.Or(f.textSize(), scanChunk)), line: 1}, err
}

// more adds to rest, which moves. It fails at the end of the stream, and when
// rest is already larger than a document can be.
func (s *lookahead) more() bool {
	if s.err != nil || len(s.rest) > document.MaxBytes {
		return false
	}
	held := len(s.rest)
	s.buf = append(s.buf[:0], s.rest...)
	s.buf = slices.Grow(s.buf, min(held, document.MaxBytes+1-held))
	for s.err == nil && len(s.buf) < cap(s.buf) {
		var n int
		n, s.err = s.src.Read(s.buf[len(s.buf):cap(s.buf)])
		s.buf = s.buf[:len(s.buf)+n]
	}
	s.rest = s.buf
	return len(s.rest) > held
}

// window returns the next n bytes, or all that are left.
func (s *lookahead) window(n int) []byte {
	for len(s.rest) < n && s.more() {
	}
	return s.rest[:min(n, len(s.rest))]
}

// readError returns what ended the stream, if it was not its end.
func (s *lookahead) readError() error {
	if s.err == io.EOF {
		return nil
	}
	return s.err
}

func (s *lookahead) consume(n int) {
	s.line += bytes.Count(s.rest[:n], []byte("\n"))
	s.rest = s.rest[n:]
}

// restOfLine returns what is left of the line, or enough of it to be too large.
func (s *lookahead) restOfLine() []byte {
	for searched := 0; ; {
		if i := bytes.IndexByte(s.rest[searched:], '\n'); i >= 0 {
			return s.rest[:searched+i]
		}
		if searched = len(s.rest); !s.more() {
			return s.rest
		}
	}
}

// skipLine consumes up to the end of the line, however far that is.
func (s *lookahead) skipLine() {
	for len(s.rest) > 0 || s.more() {
		if i := bytes.IndexByte(s.rest, '\n'); i >= 0 {
			s.consume(i)
			return
		}
		s.rest = nil
	}
}

// endOf returns the error, if any, that ended the text of in.
func (f *file) endOf(in *lookahead) error {
	if err := in.readError(); err != nil {
		return f.errorAt(in.line, "%w", err)
	}
	return nil
}
