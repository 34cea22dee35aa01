package invertedindex

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/nearword/nearword/internal/document"
)

// A gate admits documents to a batch: it checks them and settles their ids.
type gate struct {
	walker document.Walker
	fields document.FieldSet // of the index and the batch; nil until it is needed
}

// admit returns doc as it is stored, and the field that its id is in.
func (g *gate) admit(doc document.Document, idName string) (_ document.Document, idField string, err error) {
	doc.JSON, err = document.Clean(doc.JSON)
	if err != nil {
		return doc, "", err
	}
	id, idField, err := g.walker.FindID(doc.JSON, idName)
	switch {
	case doc.ID != "":
		err = nil // whatever its fields hold
	case err != nil:
	case id == "":
		doc.ID = document.MakeID("", 0, doc.JSON)
	default:
		doc.ID = id
	}
	if err := cmp.Or(err, checkNames(doc)); err != nil {
		return doc, "", err
	}
	return doc, idField, g.fields.Admit(&g.walker, doc.JSON)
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
