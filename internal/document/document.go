// Package document defines the unit that is indexed and found: a JSON object
// with an id. It checks documents against the limits and walks their values
// in place, so that a document is never decoded and encoded again.
package document

import (
	"encoding/json"
	"fmt"
)

// A Document is a JSON object and what is known about where it came from.
// Only JSON is required.
type Document struct {
	// ID names the document; a later document with the same ID replaces it.
	// When empty, it is taken from the object's id field, or made from the
	// object's content if there is no such field.
	ID string

	// JSON is one object. It comes back as given, except that an object that
	// spans lines loses the space between its tokens.
	JSON json.RawMessage

	// Page is the id of the page that the document is a section of, and empty
	// for a document that stands alone. A search shows one hit for each page.
	// The ID of a section is Page, then "#" and its anchor if it has one.
	Page string

	// Source is the absolute path or the URL that owns the document, and
	// Fingerprint changes when the source does. Adding a document deletes those
	// that earlier commits took from its source with another fingerprint.
	Source, Fingerprint string

	// Place is named in errors about the document. It is not stored.
	Place Place
}

// A Place is a file as its user names it, and a line of it counted from 1.
// Line is 0 where lines mean nothing.
type Place struct {
	File string
	Line int
}

func (p Place) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}

// An Error says that one document, or one file of them, cannot be indexed.
// Those after it still can be, which sets it apart from all other errors.
type Error struct {
	Place Place
	Err   error
}

func (e *Error) Error() string {
	if e.Place.File == "" {
		return e.Err.Error()
	}
	return fmt.Sprintf("%s: %v", e.Place, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }
