// Package column stores the values of one field apart from the documents, and
// looks them up both ways: the values of a document, and the documents that
// have a range of values. docs/format.md gives the layout.
package column

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/nearword/nearword/internal/packed"
)

// A Builder collects the values of a column, in any order of documents.
// Its zero value is empty.
type Builder struct {
	numbers map[string]uint32 // of values, in the order first seen
	values  []string
	entries []entry
	bytes   int
}

type entry struct{ doc, value uint32 }

// Add gives a document one more value.
func (b *Builder) Add(doc uint32, value []byte) {
	n, ok := b.numbers[string(value)]
	if !ok {
		n = b.intern(string(value))
	}
	b.entries = append(b.entries, entry{doc, n})
}

func (b *Builder) intern(value string) uint32 {
	if b.numbers == nil {
		b.numbers = map[string]uint32{}
	}
	n := uint32(len(b.values))
	b.numbers[value], b.values, b.bytes = n, append(b.values, value), b.bytes+len(value)
	return n
}

// Absorb moves the values of other into b.
func (b *Builder) Absorb(other *Builder) {
	base := uint32(len(b.values))
	b.values, b.bytes = append(b.values, other.values...), b.bytes+other.bytes // Encode drops repeats
	for _, e := range other.entries {
		b.entries = append(b.entries, entry{e.doc, base + e.value})
	}
	*other = Builder{}
}

// Size estimates the memory that the builder holds, and that encoding it takes.
func (b *Builder) Size() int { return 3*b.bytes + 100*len(b.values) + 20*len(b.entries) }

// MeanLength returns the mean length of the distinct values.
func (b *Builder) MeanLength() int { return b.bytes / max(len(b.values), 1) }

// Encode returns the column for a segment of docs documents. A typed column
// holds Values in the order of their keys, any other strings in bytewise order.
func (b *Builder) Encode(docs int, typed bool) []byte {
	values, equals, ordinals := sortValues(b.values, typed)
	entries := make([]uint64, len(b.entries))
	for i, e := range b.entries {
		entries[i] = uint64(e.doc)<<32 | uint64(ordinals[e.value])
	}
	slices.Sort(entries)
	entries = slices.Compact(entries)

	dense := len(entries) == docs
	starts := make([]uint32, len(values)+1)
	for i, e := range entries {
		dense = dense && int(e>>32) == i
		starts[uint32(e)+1]++
	}
	for i := range values {
		starts[i+1] += starts[i]
	}
	byValue, next := make([]uint32, len(entries)), slices.Clone(starts)
	for _, e := range entries {
		byValue[next[uint32(e)]] = uint32(e >> 32)
		next[uint32(e)]++
	}

	owners := len(entries)
	if dense {
		owners = 0 // entry i belongs to document i
	}
	return packed.Join(
		packed.EncodeStrings(len(values), func(i int) string { return values[i] }),
		packed.EncodeTable(len(entries), 1, func(i, _ int) uint64 { return uint64(uint32(entries[i])) }),
		packed.EncodeTable(owners, 1, func(i, _ int) uint64 { return entries[i] >> 32 }),
		packed.EncodeTable(len(starts), 1, func(i, _ int) uint64 { return uint64(starts[i]) - uint64(i) }),
		packed.EncodeInts(byValue),
		packed.EncodeInts(equals),
	)
}

// sortValues returns the distinct values in order, how many with the same key
// come before each, and where each of values went.
func sortValues(values []string, typed bool) (sorted []string, equals, ordinals []uint32) {
	type keyed struct {
		key   []byte
		index uint32
	}
	var arena []byte
	order := make([]keyed, len(values))
	for i, value := range values {
		if cap(arena)-len(arena) < 2*len(value)+16 {
			arena = make([]byte, 0, max(min(32*len(values), 1<<16), 2*len(value)+16))
		}
		start := len(arena)
		if typed {
			arena = Value(value).AppendKey(arena)
		}
		order[i] = keyed{arena[start:], uint32(i)}
	}
	slices.SortFunc(order, func(a, b keyed) int {
		if c := bytes.Compare(a.key, b.key); c != 0 {
			return c
		}
		return cmp.Compare(values[a.index], values[b.index])
	})
	ordinals = make([]uint32, len(values))
	for i, k := range order {
		if n := len(sorted); n == 0 || sorted[n-1] != values[k.index] {
			sorted, equals = append(sorted, values[k.index]), append(equals, 0)
			if n > 0 && typed && bytes.Equal(order[i-1].key, k.key) {
				equals[n] = equals[n-1] + 1
			}
		}
		ordinals[k.index] = uint32(len(sorted) - 1)
	}
	return sorted, equals, ordinals
}
