package collect

import (
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/query/internal/docset"
)

// A valueColumn is a field's column without its null and empty values. A nil one
// stands for a field that the segment does not have.
type valueColumn struct {
	*column.Column
	byDoc *column.ByDoc
	end   int // the ordinals from here on are null or empty
}

func openColumn(segment *segment.Segment, name string) (_ *valueColumn, err error) {
	field := segment.Field(name)
	if field == nil {
		return nil, nil
	}
	c := &valueColumn{}
	if c.Column, err = field.Column(); err != nil {
		return nil, err
	}
	if c.byDoc, err = c.ByDoc(); err != nil {
		return nil, err
	}
	c.end, err = c.Seek([]byte{column.ClassNull})
	return c, err
}

// entries returns the entries [from, to) of a document.
func (c *valueColumn) entries(doc uint32) (from, to int) {
	if c == nil {
		return 0, 0
	}
	return c.present(c.byDoc.Entries(doc))
}

// present takes the missing values off a document's entries, of which they are the last.
func (c *valueColumn) present(from, to int) (int, int) {
	for to > from && c.byDoc.Ordinal(to-1) >= c.end {
		to--
	}
	return from, to
}

func (c *valueColumn) valueAt(ordinal int) (column.Value, error) {
	value, err := c.Values.At(ordinal)
	return column.Value(value), err
}

// each calls visit with the entries of each of docs that has some. For many
// documents it reads the column through, instead of searching it for each.
func (c *valueColumn) each(docs docset.Set, visit func(doc uint32, from, to int)) {
	if docs.Count() < c.byDoc.Len()/16 {
		for doc := range docs.All {
			if from, to := c.entries(doc); from < to {
				visit(doc, from, to)
			}
		}
		return
	}
	for from, next := 0, 0; from < c.byDoc.Len(); from = next {
		doc := c.byDoc.Doc(from)
		for next++; next < c.byDoc.Len() && c.byDoc.Doc(next) == doc; {
			next++
		}
		if docs.Has(doc) {
			_, to := c.present(from, next)
			visit(doc, from, to)
		}
	}
}
