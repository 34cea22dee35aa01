// Package docset has sets of a segment's documents as flat bitsets. Setting the
// decoded bits of many sparse roaring bitmaps in one reused bitset is far faster
// than building their union as a roaring bitmap.
package docset

import "math/bits"

// A Set has a bit for each document of a segment.
type Set []uint64

// Has reports whether doc is in the set.
func (s Set) Has(doc uint32) bool { return s[doc/64]>>(doc%64)&1 != 0 }

// Add puts doc in the set.
func (s Set) Add(doc uint32) { s[doc/64] |= 1 << (doc % 64) }

// Remove takes doc out of the set, and reports whether it was there.
func (s Set) Remove(doc uint32) bool {
	had := s.Has(doc)
	s[doc/64] &^= 1 << (doc % 64)
	return had
}

// Or adds the documents of other.
func (s Set) Or(other Set) {
	for i, word := range other {
		s[i] |= word
	}
}

// And keeps only the documents of other.
func (s Set) And(other Set) {
	for i, word := range other {
		s[i] &= word
	}
}

// AndNot removes the documents of other, which may be shorter than s.
func (s Set) AndNot(other Set) {
	for i, word := range other {
		s[i] &^= word
	}
}

// Intersects reports whether the two sets have a document in common.
func (s Set) Intersects(other Set) bool {
	for i, word := range other {
		if s[i]&word != 0 {
			return true
		}
	}
	return false
}

// Empty reports whether the set has no document.
func (s Set) Empty() bool { return s.skipEmpty(0) == len(s) }

// Count returns the number of documents.
func (s Set) Count() (n int) {
	for ; len(s) >= 4; s = s[4:] {
		n += bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) + bits.OnesCount64(s[2]) + bits.OnesCount64(s[3])
	}
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// All yields the documents in order.
func (s Set) All(yield func(uint32) bool) {
	for i := s.skipEmpty(0); i < len(s); i = s.skipEmpty(i + 1) {
		for word := s[i]; word != 0; word &= word - 1 {
			if !yield(uint32(64*i + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// skipEmpty returns the first word from i on that has a document.
func (s Set) skipEmpty(i int) int {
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
