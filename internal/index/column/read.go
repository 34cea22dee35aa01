package column

import (
	"bytes"
	"iter"
	"strings"
	"sync"

	"github.com/nearword/nearword/internal/index/packed"
)

// The parts of a column.
const (
	partValues   = iota // the distinct values in order, or just their kind if they are the ids
	partOrdinals        // the ordinal of each entry, with entries in the order of documents
	partOwners          // the document of each entry; empty if entry i belongs to document i
	partStarts          // where each value's documents start in partDocs, less its ordinal
	partDocs            // the documents of each value in turn
	partEquals          // how many values with the same key come before each
)

// A Column is the values of one field in one segment. It is safe from many
// goroutines. Each direction of look-up is verified when it is first used.
type Column struct {
	Values Values

	// ByDoc returns the look-up from documents to ordinals.
	ByDoc func() (*ByDoc, error)
	// ByValue returns the look-up from ordinals to documents.
	ByValue func() (*ByValue, error)
	// Identities says which values of a typed column are the same.
	Identities func() (*Identities, error)
	// NaturalOrder ranks the values of a typed column by their natural keys.
	NaturalOrder func() (*NaturalOrder, error)
	// Magnitudes returns the Magnitude of each value of a typed column, by ordinal.
	Magnitudes func() ([]float64, error)
}

// Open reads the column that a Builder encoded. ids is what EncodeTyped was
// given, and nil for any other column.
func Open(region packed.Region, ids *Column) (*Column, error) {
	c := &Column{
		ByDoc:   sync.OnceValues(func() (*ByDoc, error) { return openByDoc(region) }),
		ByValue: sync.OnceValues(func() (*ByValue, error) { return openByValue(region) }),
	}
	c.Identities = sync.OnceValues(c.findIdentities)
	c.NaturalOrder = sync.OnceValues(c.findNaturalOrder)
	c.Magnitudes = sync.OnceValues(c.findMagnitudes)
	values, err := region.Part(partValues)
	if err != nil {
		return nil, err
	}
	if values.Len() == 1 && ids != nil {
		return c, c.borrowValues(values, ids)
	}
	stored, err := region.Strings(partValues)
	c.Values = Values{count: stored.Len(), stored: stored}
	return c, err
}

// borrowValues makes each value the id of a document that has it.
func (c *Column) borrowValues(part packed.Region, ids *Column) error {
	kind, err := part.Slice(0, 1)
	if err != nil {
		return err
	}
	byValue, err := c.ByValue()
	if err != nil {
		return err
	}
	c.Values = Values{count: byValue.starts.Len() - 1, borrow: func(ordinal int) (string, error) {
		id, err := ids.First(byValue.docs.At(byValue.start(ordinal)))
		return string(kind) + id, err
	}}
	return nil
}

// First returns the least value of a document, or "" if it has none.
func (c *Column) First(doc uint32) (string, error) {
	byDoc, err := c.ByDoc()
	if err != nil {
		return "", err
	}
	if from, to := byDoc.Entries(doc); from < to {
		return c.Values.At(byDoc.Ordinal(from))
	}
	return "", nil
}

// Seek returns the first ordinal of a typed column whose value has a key of at
// least the given one, or the number of values if there is none.
func (c *Column) Seek(key []byte) (int, error) {
	var other []byte
	return packed.Search(0, c.Values.Len(), c.Values.At, func(value string) bool {
		other = Value(value).AppendKey(other[:0])
		return bytes.Compare(other, key) >= 0
	})
}

// PrefixRange returns the ordinals [from, to) of an untyped column whose values
// start with prefix.
func (c *Column) PrefixRange(prefix string) (from, to int, err error) {
	from, _, err = c.Values.Find(prefix)
	if err != nil {
		return 0, 0, err
	}
	to, err = packed.Search(from, c.Values.Len(), c.Values.At, func(value string) bool { return !strings.HasPrefix(value, prefix) })
	return from, to, err
}

// ByDoc lists a column's entries by document, and a document's by ordinal.
type ByDoc struct{ ordinals, owners, equals packed.Ints }

func openByDoc(region packed.Region) (b *ByDoc, err error) {
	b = &ByDoc{}
	if b.ordinals, err = region.Ints(partOrdinals); err != nil {
		return nil, err
	}
	if b.owners, err = region.Ints(partOwners); err != nil {
		return nil, err
	}
	b.equals, err = region.Ints(partEquals)
	return b, err
}

// Len returns the number of entries.
func (b *ByDoc) Len() int { return b.ordinals.Len() }

// Ordinal returns the ordinal of an entry's value.
func (b *ByDoc) Ordinal(entry int) int { return int(b.ordinals.At(entry)) }

// Leader returns the least ordinal whose value has the same key as the given one's.
func (b *ByDoc) Leader(ordinal int) int { return ordinal - int(b.equals.At(ordinal)) }

// Doc returns the document of an entry.
func (b *ByDoc) Doc(entry int) uint32 {
	if b.owners.Len() == 0 {
		return uint32(entry)
	}
	return b.owners.At(entry)
}

// Entries returns the entries [from, to) of a document.
func (b *ByDoc) Entries(doc uint32) (from, to int) {
	if b.owners.Len() == 0 {
		return min(int(doc), b.Len()), min(int(doc)+1, b.Len())
	}
	from = b.owners.Search(doc)
	for to = from; to < b.Len() && b.owners.At(to) == doc; {
		to++
	}
	return from, to
}

// ByValue lists a column's documents by ordinal.
type ByValue struct{ starts, docs packed.Ints }

func openByValue(region packed.Region) (b *ByValue, err error) {
	b = &ByValue{}
	if b.starts, err = region.Ints(partStarts); err != nil {
		return nil, err
	}
	b.docs, err = region.Ints(partDocs)
	return b, err
}

func (b *ByValue) start(ordinal int) int { return int(b.starts.At(ordinal)) + ordinal }

// Docs yields the documents that have each of the ordinals [from, to) in turn.
func (b *ByValue) Docs(from, to int) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for i, end := b.start(from), b.start(to); i < end; i++ {
			if !yield(b.docs.At(i)) {
				return
			}
		}
	}
}
