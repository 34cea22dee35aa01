// Package format is what the readers of all formats share. A [Format] says how to
// recognise and read a kind of file. A [File] gives it the content, decompressed and
// within the limits, and takes its documents, errors and warnings.
package format

import (
	"context"

	"github.com/nearword/nearword/corpus/internal/page"
)

// A Format is one way to read a file.
type Format struct {
	Name    string
	Aliases []string

	// Read emits the file's documents. Its error, unless it is a Skip, is
	// reported as an error in the file.
	Read func(*File) error

	// These recognise a file, and are tried in this order. Each may be absent.
	Magic      func(f *File, start []byte) bool // a binary format, by its first bytes
	Signature  func(*File) bool                 // the Head is unmistakable, whatever the name
	Extensions []string                         // in lower case, with the dot
	Resembles  func(*File) bool                 // a guess from the Head, for a named file

	// Archive says that the file holds other files, not documents.
	Archive bool
}

// A Skip is the reason why a file is left out without failing the run. The summary
// counts files by it, so it names no file.
type Skip string

func (s Skip) Error() string { return string(s) }

// The reasons that several formats give.
const (
	ErrEmpty      = Skip("empty")
	ErrUnreadable = Skip("unreadable")
)

// NoHeader is the Header of a table whose first row is data.
const NoHeader = -1

// Options are those of corpus.Options that formats need. They are documented there.
type Options struct {
	IDField  string
	NameAsID bool
	Encoding string

	Records string

	Header             int
	Delimiter, Decimal byte
	Sheets             []string

	Selectors page.Selectors
	PDF       interface {
		ReadPDF(ctx context.Context, data []byte) (title string, pages []string, err error)
	}
}
