package document

import (
	"net/url"
	"strings"
)

// AddressField is where a page has the link to itself.
const AddressField = "url"

// An Inspection is all that an index asks of an object before it takes it.
type Inspection struct {
	// ID, IDField and IDErr are the results of FindID.
	ID, IDField string
	IDErr       error

	address Value // the last string in AddressField
	fields  fieldAdmission
}

// Inspect finds the id and the address of an object that has passed Clean, and adds
// its fields to a set, all in one walk. The set may be nil.
func (w *Walker) Inspect(object []byte, idName string, fields FieldSet) Inspection {
	found, search := Inspection{fields: fieldAdmission{set: fields}}, idSearch{name: idName}
	w.Walk(object, func(field []byte, v Value) {
		search.visit(w, field, v)
		if fields != nil {
			found.fields.visit(field)
		}
		if string(field) == AddressField && v.Kind() == String {
			found.address = v
		}
	})
	found.ID, found.IDField, found.IDErr = search.result()
	return found
}

// FieldsErr says which field is past a limit, if one is.
func (in *Inspection) FieldsErr() error { return in.fields.err }

// RemoveNewFields leaves the set as Inspect found it, for an object that is refused.
func (in *Inspection) RemoveNewFields() { in.fields.undo() }

// AddressSpells reports whether the object's address only spells an id another way,
// as that of a page does. Its words are then no more content than the id's.
func (in *Inspection) AddressSpells(id string) bool {
	if in.address == nil {
		return false
	}
	var buf []byte
	address := string(in.address.Text(&buf))
	plain, _ := url.PathUnescape(address)
	page, _, _ := strings.Cut(id, "#")
	return address == id || len(page) > 3 && (strings.Contains(address, page) || strings.Contains(plain, page))
}
