package corpus

import (
	"bytes"
	"errors"
)

var errOldOffice = errors.New("it is an Office file of the old kind, or has a password; save it as .xlsx or .docx without one")

// isOldOffice recognises the container of .xls and .doc, which also holds the
// newer formats when they are encrypted.
func isOldOffice(start []byte) bool { return bytes.HasPrefix(start, []byte("\xd0\xcf\x11\xe0")) }

var errOtherOffice = errors.New("it is an office file of a kind that cannot be read; save it as .docx, .xlsx or PDF")

// isOfficeZip recognises the files of Microsoft Office and of OpenDocument.
func isOfficeZip(start []byte) bool {
	return bytes.HasPrefix(start, []byte(zipMagic)) &&
		(bytes.Contains(start, []byte("[Content_Types].xml")) || bytes.Contains(start, []byte("application/vnd.oasis")))
}
