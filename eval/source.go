package eval

import (
	"cmp"
	"errors"
	"io"

	"github.com/nearword/nearword/eval/internal/input"
)

// A Source is a text file to read. It may be compressed, in UTF-16, or have
// any kind of line end. Its format is recognised from its content.
type Source struct {
	// Name is the file's path, or "-" for standard input. If Reader is set,
	// it only names the file in messages.
	Name   string
	Reader io.Reader

	// Encoding names the encoding of a file without a byte-order mark. If it
	// is empty, lines that are not UTF-8 are read as windows-1252.
	Encoding string

	// Warn, if set, is told of whatever had to be guessed or left out.
	Warn func(message string)
}

func (s Source) open() (*input.File, error) {
	if s.Name == "" && s.Reader == nil {
		return nil, errors.New("the name of a file is empty")
	}
	return input.Open(cmp.Or(s.Name, "input"), s.Reader, s.Encoding, s.Warn)
}
