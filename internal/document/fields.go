package document

import "fmt"

// The limits on fields.
const (
	maxFields         = 10_000
	maxFieldNameBytes = 1024
)

// A FieldSet has the names of an index's fields, and keeps them within the limits.
type FieldSet map[string]bool

// Admit adds the fields of an object that has passed Clean, or else none of them.
func (s FieldSet) Admit(w *Walker, object []byte) (err error) {
	var fresh []string
	w.Walk(object, func(field []byte, _ Value) {
		switch {
		case err != nil:
		case len(field) > maxFieldNameBytes:
			err = fmt.Errorf("the name of field %.40q… is longer than the limit of %d bytes", field, maxFieldNameBytes)
		case s[string(field)]:
		case len(s) >= maxFields:
			err = fmt.Errorf("field %q would pass the limit of %d distinct fields in an index; are values being used as keys?", field, maxFields)
		default:
			fresh = append(fresh, string(field))
			s[fresh[len(fresh)-1]] = true
		}
	})
	if err != nil {
		for _, field := range fresh {
			delete(s, field)
		}
	}
	return err
}
