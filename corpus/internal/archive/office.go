package archive

import (
	"bytes"
	"errors"
)

// ErrOldOffice is the error for a file that IsOldOffice recognises.
var ErrOldOffice = errors.New("it is an Office file of the old kind, or has a password; save it as .xlsx or .docx without one")

// IsOldOffice recognises the container of .xls and .doc, which also holds the
// newer formats when they are encrypted.
func IsOldOffice(start []byte) bool { return bytes.HasPrefix(start, []byte("\xd0\xcf\x11\xe0")) }

// ErrOtherOffice is the error for a file that only IsOfficeZip recognises.
var ErrOtherOffice = errors.New("it is an office file of a kind that cannot be read; save it as .docx, .xlsx or PDF")

// IsOfficeZip recognises the files of Microsoft Office and of OpenDocument.
func IsOfficeZip(start []byte) bool {
	return HasZipMagic(start) &&
		(bytes.Contains(start, []byte("[Content_Types].xml")) || bytes.Contains(start, []byte("application/vnd.oasis")))
}
