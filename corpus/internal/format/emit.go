package format

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"

	"github.com/nearword/nearword/internal/document"
)

// The methods here send a file's documents and errors to the caller. They fail
// only if the caller has stopped, and a format then returns that error. They
// copy the objects that they are given.

// EmitRecord emits one of the file's many objects, which starts at line. A
// record of a named file that has its own id gets no source, so that reading the
// file again only adds and updates.
func (f *File) EmitRecord(line int, object []byte) error {
	clean, err := document.Clean(object)
	if err != nil {
		return f.Reject(line, err)
	}
	return f.EmitCleanRecord(line, clean)
}

// EmitCleanRecord is EmitRecord for an object that has passed document.Clean.
func (f *File) EmitCleanRecord(line int, object []byte) error {
	id, _, err := f.Walker.FindID(object, f.Options.IDField)
	if err != nil {
		return f.Reject(line, err)
	}
	f.records++
	owned := !f.Named || id == ""
	if id == "" {
		id = document.MakeID(f.ID, f.records, object)
	}
	return f.emit(document.Document{ID: id, JSON: object, Place: f.place(line)}, owned)
}

// EmitWhole emits the file as one document, whose id is from WholeID.
func (f *File) EmitWhole(id string, object []byte) error {
	return f.EmitSection(id, "", object)
}

// EmitSection emits a part of the page that the file is. The page's id is
// from WholeID, and the section's is the same with any "#anchor" after it.
func (f *File) EmitSection(id, page string, object []byte) error {
	clean, err := document.Clean(object)
	if err == nil {
		err = document.CheckID(id)
	}
	if err != nil {
		return f.Reject(0, err)
	}
	return f.emit(document.Document{ID: id, Page: page, JSON: clean, Place: f.place(0)}, true)
}

func (f *File) emit(doc document.Document, owned bool) error {
	doc.JSON = f.keep(doc.JSON)
	if owned {
		doc.Source, doc.Fingerprint = f.Source, f.Fingerprint
	}
	f.documents++
	return f.Sink.Send(doc, nil)
}

// keep returns a copy of object that is never written again. The small records
// of a long file share blocks, as an allocation each was a fifth of the work.
func (f *File) keep(object []byte) []byte {
	const blockBytes = 32 << 10
	if f.HeadIsWhole || f.documents == 0 || len(object) > blockBytes/8 {
		return bytes.Clone(object)
	}
	if len(object) > len(f.block) {
		f.block = make([]byte, blockBytes)
	}
	n := copy(f.block, object)
	kept := f.block[:n:n]
	f.block = f.block[n:]
	return kept
}

// Reject reports a record that cannot be indexed. It still counts as a record,
// so that fixing it does not change the made ids of those after it.
func (f *File) Reject(line int, err error) error {
	f.records++
	placed, ok := errors.AsType[*document.Error](err)
	if !ok {
		placed = &document.Error{Place: f.place(line), Err: err}
	}
	if f.notUTF8 > 0 && placed.Place.Line >= f.notUTF8 { // half of a Shift JIS character can look like a backslash
		placed.Err = fmt.Errorf("%w (the file is not UTF-8: setting the Encoding option may help)", placed.Err)
	}
	return f.Sink.Send(document.Document{}, placed)
}

// ErrorAt is for a format to return when it cannot go on past line.
func (f *File) ErrorAt(line int, message string, args ...any) error {
	return &document.Error{Place: f.place(line), Err: fmt.Errorf(message, args...)}
}

// Warn tells of something that was guessed or left out. Line may be 0.
func (f *File) Warn(line int, message string, args ...any) {
	f.Sink.Warn(f.place(line).String() + ": " + fmt.Sprintf(message, args...))
}

func (f *File) place(line int) document.Place {
	return document.Place{File: f.Name, Line: line}
}

// WithoutPath drops the path and system call from an error whose place is named.
func WithoutPath(err error) error {
	if pathErr, ok := err.(*fs.PathError); ok {
		return pathErr.Err
	}
	return err
}
