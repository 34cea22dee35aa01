// Package input reads a text file by lines, and names the place of each fault.
package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/nearword/nearword/internal/textfile"
)

// A File is an open text file.
type File struct {
	Name string
	text *textfile.Reader
	err  error
}

// Open reads r or, if that is nil, the named file; "-" is standard input.
func Open(name string, r io.Reader, encoding string, warn func(string)) (*File, error) {
	f := &File{Name: name}
	if name == "-" {
		f.Name = "standard input"
	}
	opts := textfile.Options{Encoding: encoding}
	if warn != nil {
		opts.Warn = func(line int, message string) { warn(f.ErrorAt(line, "%s", message).Error()) }
	}
	var err error
	if r == nil {
		f.text, err = textfile.Open(name, opts)
	} else if f.text, err = textfile.NewReader(r, opts); err != nil {
		err = fmt.Errorf("%s: %w", name, err)
	}
	return f, err
}

// Close releases the file.
func (f *File) Close() error { return f.text.Close() }

// Head returns the start of the text without consuming it.
func (f *File) Head() []byte { return f.text.Peek(textfile.MaxPeek) }

// Lines yields each line, which is valid until the next. See Err afterwards.
func (f *File) Lines() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for {
			line, err := f.text.ReadLine()
			switch {
			case err == io.EOF:
			case errors.Is(err, textfile.ErrLongLine):
				f.err = f.Errorf("%w", err)
			case err != nil:
				f.err = fmt.Errorf("%s: %w", f.Name, err)
			}
			if err != nil || !yield(line) {
				return
			}
		}
	}
}

// Records is Lines without the blank ones and the comments, which start with "#".
func (f *File) Records() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for line := range f.Lines() {
			if text := bytes.TrimSpace(line); len(text) > 0 && text[0] != '#' && !yield(line) {
				return
			}
		}
	}
}

// Err returns the error, if any, that ended Lines or Records.
func (f *File) Err() error { return f.err }

// Line returns the number of the current line, from 1.
func (f *File) Line() int { return f.text.Line() }

// Errorf returns an error about the current line.
func (f *File) Errorf(format string, args ...any) error {
	return f.ErrorAt(f.Line(), format, args...)
}

// ErrorAt returns an error about a line.
func (f *File) ErrorAt(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", f.Name, line, fmt.Errorf(format, args...))
}
