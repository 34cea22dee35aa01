// Package textfile turns a stream, however it was saved, into UTF-8 text with
// "\n" line ends. It undoes compression, follows byte-order marks, recognises
// UTF-16 without one, and warns when it has to guess. No byte of the input,
// however wrong, loses the text after it.
package textfile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
)

const (
	// MaxPeek is how far a Reader can look ahead.
	MaxPeek = 64 << 10

	defaultMaxLine = 1 << 20
)

// ErrLongLine is wrapped by the error for a line past Options.MaxLine.
var ErrLongLine = errors.New("the line is longer than the limit")

// Options say how to read a stream. The zero value works.
type Options struct {
	// Encoding names the encoding of a stream that has no byte-order mark.
	// When it is empty, lines that are not UTF-8 are read as windows-1252.
	Encoding string

	// MaxLine is the limit on a line in bytes; 1 MiB if zero.
	MaxLine int

	// Size is the length of the text, if it is known. It keeps the buffer for
	// a small file small.
	Size int

	// Warn is told of the first line that was read by a guess, and of the
	// first that lost bytes. The message advises "the Encoding option".
	Warn func(line int, message string)
}

// A Reader reads a stream as text.
type Reader struct {
	text    *bufio.Reader
	closers []io.Closer
	maxLine int

	line    int
	long    []byte // a line that does not fit in text's buffer
	midLine bool   // the rest of a line past the limit is still to be dropped
}

// Open opens a file, or standard input if path is "-". Its errors name the file.
func Open(path string, opts Options) (*Reader, error) {
	if path == "-" {
		return NewReader(os.Stdin, opts)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	r, err := NewReader(file, opts)
	if err != nil {
		file.Close()
		if _, named := errors.AsType[*os.PathError](err); !named {
			err = fmt.Errorf("%s: %w", path, err)
		}
		return nil, err
	}
	r.closers = append(r.closers, file)
	return r, nil
}

// NewReader returns the text of src, which may be compressed. It waits for no
// more than the first line, so it suits a terminal too.
func NewReader(src io.Reader, opts Options) (*Reader, error) {
	plain, err := Decompress(src)
	if err != nil {
		return nil, err
	}
	decoded, err := decode(plain.Reader, opts.Encoding)
	if err != nil {
		plain.Close()
		return nil, err
	}
	r := &Reader{closers: []io.Closer{plain}, maxLine: opts.MaxLine}
	r.text = bufio.NewReaderSize(newTidier(decoded, opts), min(MaxPeek, cmp.Or(opts.Size, MaxPeek)))
	if r.maxLine == 0 {
		r.maxLine = defaultMaxLine
	}
	return r, nil
}

// Preview returns the text at the start of a stream that is not compressed,
// for telling its format. The result may share start's memory.
func Preview(start []byte, encoding string) []byte {
	if encoding == "" && evidentEncoding(start[:min(len(start), sniffBytes)]) == "" && bytes.IndexByte(start, '\r') < 0 {
		return start // a code page changes none of the ASCII that formats are told by
	}
	decoded, err := decode(bufio.NewReaderSize(bytes.NewReader(start), sniffBytes), encoding)
	if err != nil {
		return start
	}
	text, _ := io.ReadAll(newTidier(decoded, Options{Encoding: encoding})) // memory cannot fail to be read
	return text
}

// Read reads text. It does not count lines.
func (r *Reader) Read(p []byte) (int, error) { return r.text.Read(p) }

// Peek returns the next n bytes of text, at most MaxPeek, without consuming
// them. It returns fewer at the end of the stream, or before an error that a
// later read will report.
func (r *Reader) Peek(n int) []byte {
	text, _ := r.text.Peek(min(n, MaxPeek))
	return text
}

// ReadLine returns the next line without its end, or io.EOF. The line is valid
// until the next call. After ErrLongLine, reading can go on with the next line.
func (r *Reader) ReadLine() ([]byte, error) {
	for r.midLine {
		_, err := r.text.ReadSlice('\n')
		if r.midLine = err == bufio.ErrBufferFull; err != nil && !r.midLine {
			return nil, err
		}
	}
	line, err := r.text.ReadSlice('\n')
	if err == bufio.ErrBufferFull {
		line, err = r.readLong(line)
	}
	switch {
	case err == nil:
		line = line[:len(line)-1]
	case err == bufio.ErrBufferFull:
		r.midLine = true
	case err != io.EOF || len(line) == 0:
		return nil, err
	}
	r.line++
	if len(line) > r.maxLine {
		return nil, fmt.Errorf("%w of %s", ErrLongLine, byteCount(r.maxLine))
	}
	return line, nil
}

// readLong gathers the line that begins with start, until it passes the limit.
func (r *Reader) readLong(start []byte) ([]byte, error) {
	r.long = append(r.long[:0], start...)
	err := bufio.ErrBufferFull
	for err == bufio.ErrBufferFull && len(r.long) <= r.maxLine {
		var more []byte
		more, err = r.text.ReadSlice('\n')
		r.long = append(r.long, more...)
	}
	return r.long, err
}

// Line returns the number of the line that ReadLine met last, counted from 1.
func (r *Reader) Line() int { return r.line }

// Close frees the Reader, and closes the file if Open opened it.
func (r *Reader) Close() error {
	var err error
	for _, c := range r.closers {
		err = errors.Join(err, c.Close())
	}
	r.closers = nil
	return err
}

func byteCount(n int) string {
	switch {
	case n%(1<<20) == 0:
		return fmt.Sprintf("%d MiB", n>>20)
	case n%(1<<10) == 0:
		return fmt.Sprintf("%d KiB", n>>10)
	}
	return fmt.Sprintf("%d bytes", n)
}
