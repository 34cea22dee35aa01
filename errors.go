package nearword

import (
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query"
)

type (
	// A DocumentError says why one document was refused, and at which Place.
	DocumentError = document.Error

	// A Place is a file and a line in it.
	Place = document.Place

	// A DamageError names a File that does not hold what was written to it, and the Cause.
	DamageError = invertedindex.DamageError

	// A BugError is a panic inside Nearword, with its Value and Stack.
	BugError = invertedindex.BugError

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
