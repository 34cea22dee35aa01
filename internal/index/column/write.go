// Package column stores the values of one field apart from the documents, and
// looks them up both ways: the values of a document, and the documents that
// have a range of values. docs/format.md gives the layout.
package column

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nearword/nearword/internal/index/intern"
	"github.com/nearword/nearword/internal/index/packed"
)

// A Builder collects the values of a column, in any order of documents.
// Its zero value is empty.
type Builder struct {
	values  intern.Table
	entries []entry
}

// An entry gives a document a value, known by its number or by its ordinal.
type entry struct{ doc, value uint32 }

// Add gives a document one more value. It returns the value's number, which
// counts distinct values in the order in which they were first added.
func (b *Builder) Add(doc uint32, value []byte) uint32 {
	n, _ := b.values.Add(value)
	b.entries = append(b.entries, entry{doc, n})
	return n
}

// Find returns the number of a value, if it was added.
func (b *Builder) Find(value []byte) (n uint32, ok bool) { return b.values.Find(value) }

// First returns the first value that a document was given, or "", if documents
// were added in order.
func (b *Builder) First(doc uint32) string {
	i, ok := slices.BinarySearchFunc(b.entries, doc, func(e entry, doc uint32) int { return cmp.Compare(e.doc, doc) })
	if !ok {
		return ""
	}
	return b.values.At(b.entries[i].value)
}

// Absorb moves the values of other into b.
func (b *Builder) Absorb(other *Builder) {
	if len(b.entries) < len(other.entries) {
		*b, *other = *other, *b
	}
	var value []byte
	for _, e := range other.entries {
		value = append(value[:0], other.values.At(e.value)...)
		b.Add(e.doc, value)
	}
	*other = Builder{}
}

// Size estimates the memory that the builder holds, and that encoding it takes.
func (b *Builder) Size() int {
	return b.values.Size() + 2*b.values.Bytes() + 16*b.values.Len() + 20*len(b.entries)
}

// MeanLength returns the mean length of the distinct values.
func (b *Builder) MeanLength() int { return b.values.Bytes() / max(b.values.Len(), 1) }

// Encode returns a column of strings in bytewise order, for a segment of docs
// documents. The builder cannot be used afterwards.
func (b *Builder) Encode(docs int) []byte {
	order := intern.Order(b.values.Len(), b.values.At, nil)
	return b.encode(docs, order, nil, b.encodeValues(order))
}

// EncodeTyped is Encode for Values, which it puts in the order of their keys.
// If each value is its document's id in ids, which may be nil, the texts are
// not stored a second time.
func (b *Builder) EncodeTyped(docs int, ids *Column) []byte {
	order, equals := b.orderByKey()
	if kind, ok := b.repeats(ids); ok {
		return b.encode(docs, order, equals, []byte{kind})
	}
	return b.encode(docs, order, equals, b.encodeValues(order))
}

func (b *Builder) encodeValues(order []uint32) []byte {
	return packed.EncodeStrings(len(order), func(i int) string { return b.values.At(order[i]) })
}

// orderByKey returns the numbers of the values in order, and how many with the
// same key come before each.
func (b *Builder) orderByKey() (order, equals []uint32) {
	n := b.values.Len()
	buf, starts := make([]byte, 0, b.values.Bytes()+4*n), make([]int, n+1)
	for i := range uint32(n) {
		buf = Value(b.values.At(i)).AppendKey(buf)
		starts[i+1] = len(buf)
	}
	keys := string(buf)
	key := func(i uint32) string { return keys[starts[i]:starts[i+1]] }
	order = intern.Order(n, key, func(i, j uint32) int { return strings.Compare(b.values.At(i), b.values.At(j)) })
	equals = make([]uint32, n)
	for i := 1; i < n; i++ {
		if key(order[i]) == key(order[i-1]) {
			equals[i] = equals[i-1] + 1
		}
	}
	return order, equals
}

// repeats reports whether all values are of one kind, and are the ids of their documents.
func (b *Builder) repeats(ids *Column) (kind byte, ok bool) {
	if ids == nil || len(b.entries) == 0 {
		return 0, false
	}
	kind = b.values.At(0)[0]
	for _, e := range b.entries {
		value := b.values.At(e.value)
		if id, err := ids.First(e.doc); err != nil || value[0] != kind || value[1:] != id {
			return 0, false
		}
	}
	return kind, true
}

func (b *Builder) encode(docs int, order, equals []uint32, values []byte) []byte {
	owners, ordinals := b.sortEntries(order)
	*b = Builder{}

	starts := make([]uint32, len(order)+1)
	for _, ordinal := range ordinals {
		starts[ordinal+1]++
	}
	for ordinal := range order {
		starts[ordinal+1] += starts[ordinal]
	}
	byValue, next := make([]uint32, len(ordinals)), slices.Clone(starts)
	oneEach := len(owners) == docs
	for i, ordinal := range ordinals {
		byValue[next[ordinal]] = owners[i]
		next[ordinal]++
		oneEach = oneEach && owners[i] == uint32(i)
	}
	if oneEach {
		owners = nil
	}
	for ordinal := range starts {
		starts[ordinal] -= uint32(ordinal) // all zeros if no two documents share a value
	}
	return packed.Join(values, packed.EncodeInts(ordinals), packed.EncodeInts(owners),
		packed.EncodeInts(starts), packed.EncodeInts(byValue), packed.EncodeInts(equals))
}

// sortEntries returns the document and the ordinal of each distinct entry, in that order.
func (b *Builder) sortEntries(order []uint32) (owners, ordinals []uint32) {
	ordinalOf := make([]uint32, len(order))
	for ordinal, n := range order {
		ordinalOf[n] = uint32(ordinal)
	}
	pairs := make([]uint64, len(b.entries))
	for i, e := range b.entries {
		pairs[i] = uint64(e.doc)<<32 | uint64(ordinalOf[e.value])
	}
	slices.Sort(pairs)
	pairs = slices.Compact(pairs)
	owners, ordinals = make([]uint32, len(pairs)), make([]uint32, len(pairs))
	for i, pair := range pairs {
		owners[i], ordinals[i] = uint32(pair>>32), uint32(pair)
	}
	return owners, ordinals
}
