package nearword

import (
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query"
)

type (
	// A Document is a JSON object with an id. Only its JSON is required: the ID is
	// taken from the object's id field, or made from its content. Page groups the
	// sections of a page into one hit, Source and Fingerprint let Import tell what
	// has changed, and Place is named in errors.
	Document = document.Document

	// A DocumentError says why one document was refused, and at which Place.
	DocumentError = document.Error

	// A Place is a file and a line in it.
	Place = document.Place

	// Options tune an open index. The zero value works.
	Options = invertedindex.Options

	// Settings are kept with an index. The zero value works.
	Settings = invertedindex.Settings

	// A Field is a field to search, with its weight.
	Field = invertedindex.Field

	// TypoSettings adjust automatic typo tolerance.
	TypoSettings = invertedindex.TypoSettings

	// Changes counts what a commit did.
	Changes = invertedindex.Changes

	// Stats describes an index.
	Stats = invertedindex.Stats

	// A DamageError names a File that does not hold what was written to it, and the Cause.
	DamageError = invertedindex.DamageError

	// A BugError is a panic inside Nearword, with its Value and Stack.
	BugError = invertedindex.BugError

	// A Query is a search. Package query has the values of its options.
	Query = query.Query

	// A Result is the answer to a Query.
	Result = query.Result

	// A Hit is a document that was found.
	Hit = query.Hit

	// A QueryError is a fault in what was asked. Part names the option, such as "filter",
	// and Position is the character of it at fault, counted from 1, or 0.
	QueryError = query.Error
)

// Errors to test for with errors.Is.
var (
	ErrNoIndex  = invertedindex.ErrNoIndex  // nothing was ever committed there
	ErrNotIndex = invertedindex.ErrNotIndex // the folder holds something else
	ErrLocked   = invertedindex.ErrLocked   // there is another writer
	ErrNewer    = invertedindex.ErrNewer    // the format is of a later release
	ErrNotFound = invertedindex.ErrNotFound // no document has the id
	ErrClosed   = invertedindex.ErrClosed
)
