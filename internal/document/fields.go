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
func (s FieldSet) Admit(w *Walker, object []byte) error {
	admission := fieldAdmission{set: s}
	w.Walk(object, func(field []byte, _ Value) { admission.visit(field) })
	if admission.err != nil {
		admission.undo()
	}
	return admission.err
}

// A fieldAdmission adds the fields of one object to a set, up to the first that is past a limit.
type fieldAdmission struct {
	set   FieldSet
	added []string
	err   error
}

func (a *fieldAdmission) visit(field []byte) {
	switch {
	case a.err != nil:
	case len(field) > maxFieldNameBytes:
		a.err = fmt.Errorf("the name of field %.40q… is longer than the limit of %d bytes", string(field), maxFieldNameBytes)
	case a.set[string(field)]:
	case len(a.set) >= maxFields:
		a.err = fmt.Errorf("field %q would pass the limit of %d distinct fields in an index; are values being used as keys?", string(field), maxFields)
	default:
		name := string(field)
		a.set[name], a.added = true, append(a.added, name)
	}
}

func (a *fieldAdmission) undo() {
	for _, field := range a.added {
		delete(a.set, field)
	}
}
