package shard

import (
	"math/bits"
	"slices"
)

// A set is a flat bitset of a segment's documents. Setting decoded bits in a
// reused one is far faster than a union of many sparse roaring bitmaps.
type set []uint64

// newSet returns an empty set, to be given back with free.
func (v *view) newSet() set { return zeroed(v.sets.get(), (v.Docs+63)/64) }

func (v *view) free(s set) { v.sets.put(s) }

// sortDocs sorts documents in place and drops repeats: through a set, if they are
// so many that a pass over one costs less than comparing them.
func (v *view) sortDocs(docs []uint32) []uint32 {
	if len(docs) < v.Docs/1024 || slices.IsSorted(docs) {
		slices.Sort(docs)
		return slices.Compact(docs)
	}
	s := v.newSet()
	defer v.free(s)
	for _, doc := range docs {
		s.add(doc)
	}
	docs = docs[:0]
	for doc := range s.all {
		docs = append(docs, doc)
	}
	return docs
}

// fullSet returns the set of all documents.
func (v *view) fullSet() set {
	s := v.newSet()
	for i := range s {
		s[i] = ^uint64(0)
	}
	if odd := v.Docs % 64; odd != 0 {
		s[len(s)-1] = 1<<odd - 1
	}
	return s
}

func (s set) has(doc uint32) bool { return s[doc/64]>>(doc%64)&1 != 0 }
func (s set) add(doc uint32)      { s[doc/64] |= 1 << (doc % 64) }

// take removes doc, and reports whether it was there.
func (s set) take(doc uint32) bool {
	had := s.has(doc)
	s[doc/64] &^= 1 << (doc % 64)
	return had
}

func (s set) or(other set) {
	for i, word := range other {
		s[i] |= word
	}
}

func (s set) and(other set) {
	for i, word := range other {
		s[i] &= word
	}
}

// andNot accepts a shorter set.
func (s set) andNot(other set) {
	for i, word := range other {
		s[i] &^= word
	}
}

func (s set) count() (n int) {
	for ; len(s) >= 4; s = s[4:] {
		n += bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) + bits.OnesCount64(s[2]) + bits.OnesCount64(s[3])
	}
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// all yields the documents in order.
func (s set) all(yield func(uint32) bool) {
	for i := s.skipEmpty(0); i < len(s); i = s.skipEmpty(i + 1) {
		for word := s[i]; word != 0; word &= word - 1 {
			if !yield(uint32(64*i + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// skipEmpty returns the first word from i on that has a document.
func (s set) skipEmpty(i int) int {
	for ; i+8 <= len(s); i += 8 {
		if w := (*[8]uint64)(s[i:]); w[0]|w[1]|w[2]|w[3]|w[4]|w[5]|w[6]|w[7] != 0 {
			break
		}
	}
	for i < len(s) && s[i] == 0 {
		i++
	}
	return i
}
