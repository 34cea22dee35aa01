package corpus

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/nearword/nearword/internal/document"
)

// The methods here hand a file's documents and faults to the caller. They fail
// only if the caller has stopped, and a format then returns that error. They
// copy the objects that they are given.

// record hands over one of the file's many objects, which starts at line.
func (f *file) record(line int, object []byte) error {
	clean, err := document.Clean(object)
	if err != nil {
		return f.bad(line, err)
	}
	return f.cleanRecord(line, clean)
}

// cleanRecord is record for an object that has passed document.Clean.
func (f *file) cleanRecord(line int, object []byte) error {
	id, _, err := f.walker.FindID(object, f.opts.IDField)
	if err != nil {
		return f.bad(line, err)
	}
	f.records++
	owned := !f.named || id == ""
	if id == "" {
		id = document.MakeID(f.id, f.records, object)
	}
	return f.emit(document.Document{ID: id, JSON: object, Place: f.place(line)}, owned)
}

// whole hands over the file as one document, whose id is from wholeID.
func (f *file) whole(id string, object []byte) error {
	return f.section(id, "", 0, object)
}

// section hands over a part of the page that the file is. The page's id is
// from wholeID, and the section's is the same with any "#anchor" after it.
func (f *file) section(id, page string, line int, object []byte) error {
	clean, err := document.Clean(object)
	if err == nil {
		err = document.CheckID(id)
	}
	if err != nil {
		return f.bad(line, err)
	}
	return f.emit(document.Document{ID: id, Page: page, JSON: clean, Place: f.place(line)}, true)
}

func (f *file) emit(doc document.Document, owned bool) error {
	doc.JSON = f.keep(doc.JSON)
	if owned {
		doc.Source, doc.Fingerprint = f.source, f.fingerprint
	}
	f.documents++
	return f.job.send(item{doc: doc})
}

// keep returns a copy of object that is never written again. The small records
// of a long file share blocks, as an allocation each was a fifth of the work.
func (f *file) keep(object []byte) []byte {
	const blockBytes = 32 << 10
	if f.short || f.documents == 0 || len(object) > blockBytes/8 {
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

// bad reports a record that cannot be indexed. It still counts as a record,
// so that mending it does not change the made ids of those after it.
func (f *file) bad(line int, err error) error {
	f.records++
	placed, ok := errors.AsType[*document.Error](err)
	if !ok {
		placed = &document.Error{Place: f.place(line), Err: err}
	}
	if f.notUTF8 > 0 && placed.Place.Line >= f.notUTF8 { // half of a Shift JIS character can look like a backslash
		placed.Err = fmt.Errorf("%w (the file is not UTF-8: setting the Encoding option may help)", placed.Err)
	}
	return f.job.send(item{err: placed})
}

// errorAt is for a format to return when it cannot go on past line.
func (f *file) errorAt(line int, format string, args ...any) error {
	return &document.Error{Place: f.place(line), Err: fmt.Errorf(format, args...)}
}

// warn tells of something that was guessed or left out. Line may be 0.
func (f *file) warn(line int, format string, args ...any) {
	f.job.summary.warn(f.place(line).String() + ": " + fmt.Sprintf(format, args...))
}

func (f *file) place(line int) document.Place {
	return document.Place{File: f.name, Line: line}
}
