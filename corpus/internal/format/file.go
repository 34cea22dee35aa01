package format

import (
	"bufio"
	"context"
	"io"
	"io/fs"

	"github.com/nearword/nearword/internal/document"
)

// Info is what is known of a file before it is opened.
type Info struct {
	Name string // as the user knows it, for messages
	ID   string // of the document that the whole file would be
	Size int64  // 0 if unknown

	// TakenID is the id that the file would have had if an earlier one had not taken it.
	TakenID string

	// Source and Fingerprint go to its documents. A stream has neither.
	Source, Fingerprint string

	// Named says that the user asked for this very file. One that was only found
	// is skipped, or read as text, where a named one would be refused.
	Named bool

	// DeclaredFormat and DeclaredEncoding are what the input says, as a server
	// does. Options come before them.
	DeclaredFormat, DeclaredEncoding string
}

// A Job is what a file shares with all the files that are nested in it.
type Job struct {
	Context context.Context
	Options *Options
	Meter   *Meter
	Sink    Sink
}

// A Sink takes what files give.
type Sink interface {
	// Send takes a document, or the error of a bad one. It fails only if the caller has stopped.
	Send(document.Document, error) error

	Warn(message string)

	// ReadMember reads a file of an archive. Its error ends the archive.
	ReadMember(archive *File, member Member) error
}

// A Member is a file in an archive.
type Member struct {
	Name string // with slashes
	Mode fs.FileMode
	Size int64
	Open func() (io.ReadCloser, error)
}

// A File is what a format reads from, and emits documents to. A format takes the
// content by one of Raw, Text, Lookahead and ReaderAt.
type File struct {
	Info
	*Job
	Depth int // how many archives and compressors it is inside

	Raw *bufio.Reader // the bytes, decompressed

	// Head is the start of a text file, as UTF-8 with "\n" line ends.
	Head        []byte
	HeadIsWhole bool

	FormatName string          // under which the summary counts its documents
	Walker     document.Walker // for the format to use

	onDisk    io.ReaderAt // the bytes of Raw, if they lie in a file as they are
	closers   []io.Closer
	block     []byte // what is left of the memory that small records share
	records   int    // good and bad
	documents int
	notUTF8   int // the first line that was not, if any
}

// Documents returns how many documents the file has emitted.
func (f *File) Documents() int { return f.documents }

// IsEmpty reports whether the file has given neither a document nor a bad record.
func (f *File) IsEmpty() bool { return f.documents+f.records == 0 }

// ReadMember reads a file in the archive f, in whatever format it has.
func (f *File) ReadMember(member Member) error { return f.Sink.ReadMember(f, member) }
