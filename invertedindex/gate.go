package invertedindex

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/nearword/nearword/internal/document"
)

// The limits on fields.
const (
	maxFields         = 10_000
	maxFieldNameBytes = 1024
)

// A gate admits documents to a batch: it checks them and settles their ids.
type gate struct {
	walker document.Walker
	fields map[string]bool // of the index and the batch; nil until it is needed
	fresh  []string        // those that the document at hand has added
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
		err = checkNames(doc)
	case err != nil:
	case id == "":
		doc.ID = document.MakeID("", 0, doc.JSON)
	default:
		doc.ID = id
	}
	if err != nil {
		return doc, "", err
	}
	return doc, idField, g.admitFields(doc.JSON)
}

func checkNames(doc document.Document) error {
	if !utf8.ValidString(doc.ID) {
		return fmt.Errorf("the id %q is not valid UTF-8", doc.ID)
	}
	if strings.ContainsRune(doc.Source, 0) {
		return fmt.Errorf("the source %q holds a NUL", doc.Source)
	}
	return document.CheckID(doc.ID)
}

func (g *gate) admitFields(object []byte) (err error) {
	g.fresh = g.fresh[:0]
	g.walker.Walk(object, func(field []byte, _ document.Value) {
		switch {
		case err != nil:
		case len(field) > maxFieldNameBytes:
			err = fmt.Errorf("the name of field %.40q… is longer than the limit of %d bytes", field, maxFieldNameBytes)
		case g.fields[string(field)]:
		case len(g.fields) >= maxFields:
			err = fmt.Errorf("field %q would pass the limit of %d distinct fields in an index; are values being used as keys?", field, maxFields)
		default:
			g.fresh = append(g.fresh, string(field))
			g.fields[g.fresh[len(g.fresh)-1]] = true
		}
	})
	if err != nil {
		for _, field := range g.fresh {
			delete(g.fields, field)
		}
	}
	return err
}
