package invertedindex

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/segment"
)

// A validator admits documents to a batch: it checks them and gives them their ids.
type validator struct {
	walker document.Walker
	fields document.FieldSet // of the index and the batch; nil until it is needed
}

// admit returns a clean doc as it is stored, and what the index has to know of its fields.
func (v *validator) admit(doc document.Document, idName string) (_ document.Document, found document.Inspection, err error) {
	found = v.walker.Inspect(doc.JSON, idName, v.fields)
	switch {
	case doc.ID != "": // whatever its fields hold
	case found.IDErr != nil:
		err = found.IDErr
	case found.ID == "":
		doc.ID = document.MakeID("", 0, doc.JSON)
	default:
		doc.ID = found.ID
	}
	if err == nil {
		err = checkNames(doc)
	}
	if err == nil {
		err = found.FieldsErr()
	}
	if err == nil {
		err = segment.CheckLimits(doc.JSON)
	}
	if err != nil {
		found.RemoveNewFields()
	}
	return doc, found, err
}

func checkNames(doc document.Document) error {
	if !utf8.ValidString(doc.ID) {
		return fmt.Errorf("the id %q is not valid UTF-8", doc.ID)
	}
	if strings.ContainsRune(doc.Source, 0) { // which parts it from its fingerprint
		return fmt.Errorf("the source %q holds a NUL", doc.Source)
	}
	return document.CheckID(doc.ID)
}
