package document

import (
	"bytes"
	"net/url"
	"strings"
)

// AddressField is where a page has the link to itself.
const AddressField = "url"

// IsAddressedByID reports whether a document's address only spells its id another
// way, as that of a page does. Its words are then no more content than an id's.
func (w *Walker) IsAddressedByID(doc Document) (same bool) {
	if !bytes.Contains(doc.JSON, []byte(`"`+AddressField+`"`)) {
		return false
	}
	var buf []byte
	w.Walk(doc.JSON, func(field []byte, v Value) {
		if string(field) == AddressField && v.Kind() == String {
			address := string(v.Text(&buf))
			plain, _ := url.PathUnescape(address)
			page, _, _ := strings.Cut(doc.ID, "#")
			same = address == doc.ID || len(page) > 3 && (strings.Contains(address, page) || strings.Contains(plain, page))
		}
	})
	return same
}
