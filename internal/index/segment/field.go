package segment

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/internal/index/packed"
)

// The fields part holds the names, a table of totals with a closing row for the
// number of documents, and then two parts for each field.
const (
	partFieldNames = iota
	partFieldTotals
	partFirstField
)

// Totals sums a field's lengths over documents.
type Totals struct {
	Docs    int // those in which the field has a word
	Words   int
	Content int // words other than the language's stop words
}

// A Field is what a segment knows of one field, apart from its postings.
type Field struct {
	Name   string // a copy, which outlives the file
	Number int
	Totals Totals

	// Lengths returns the field's length in each document.
	Lengths func() (*Lengths, error)

	// Column returns the field's typed column. The file holds none for prose,
	// so then it is made from the documents on first use and kept in memory.
	Column func() (*column.Column, error)
	Prose  bool
}

// Field returns the field with the given name, or nil.
func (s *Segment) Field(name string) *Field {
	i, ok := slices.BinarySearchFunc(s.Fields, name, func(f *Field, name string) int { return cmp.Compare(f.Name, name) })
	if !ok {
		return nil
	}
	return s.Fields[i]
}

func (s *Segment) openFields(region packed.Region) error {
	names, err := region.Strings(partFieldNames)
	if err != nil {
		return err
	}
	totals, err := region.Table(partFieldTotals, 3)
	if err != nil {
		return err
	}
	closing, err := totals.Row(names.Len())
	if err != nil {
		return err
	}
	s.Docs = closing.Get(0)
	for i := range names.Len() {
		name, err := names.At(i)
		if err != nil {
			return err
		}
		row, err := totals.Row(i)
		if err != nil {
			return err
		}
		lengths, err := region.Part(partFirstField + 2*i)
		if err != nil {
			return err
		}
		values, err := region.Part(partFirstField + 2*i + 1)
		if err != nil {
			return err
		}
		f := &Field{
			Name: strings.Clone(name), Number: i, Prose: values.Len() == 0,
			Totals:  Totals{row.Get(0), row.Get(1), row.Get(2)},
			Lengths: sync.OnceValues(func() (*Lengths, error) { return openLengths(lengths) }),
		}
		f.Column = sync.OnceValues(func() (*column.Column, error) {
			if f.Prose {
				return s.deriveColumn(f.Name)
			}
			return column.Open(values, s.IDs)
		})
		s.Fields = append(s.Fields, f)
	}
	return nil
}

func (s *Segment) deriveColumn(name string) (*column.Column, error) {
	var (
		values      column.Builder
		reader      docstore.Reader
		walker      document.Walker
		text, value []byte
	)
	defer reader.Release()
	for doc := range uint32(s.Docs) {
		data, err := reader.Document(&s.Documents, doc)
		if err != nil {
			return nil, err
		}
		walker.Walk(data, func(field []byte, v document.Value) {
			if string(field) == name {
				value = column.AppendValue(value[:0], v.Kind(), v.Text(&text))
				values.Add(doc, value)
			}
		})
	}
	return column.Open(packed.NewRegion(values.EncodeTyped(s.Docs, nil), nil), nil)
}

// A field is prose in a segment, and gets no stored column there, if one of its
// values is longer than maxColumnValue or their mean is above maxColumnMean.
const (
	maxColumnValue = 1024
	maxColumnMean  = 128
)

// A fieldColumn collects a field's values until they prove to be prose.
type fieldColumn struct {
	values column.Builder
	prose  bool
}

func (c *fieldColumn) giveUp() { *c = fieldColumn{prose: true} }

func (c *fieldColumn) absorb(other *fieldColumn) {
	if c.prose || other.prose {
		c.giveUp()
	} else {
		c.values.Absorb(&other.values)
	}
}

func (c *fieldColumn) encode(docs int, ids *column.Column) []byte {
	if c.prose || c.values.MeanLength() > maxColumnMean {
		c.giveUp()
		return nil
	}
	return c.values.EncodeTyped(docs, ids)
}
