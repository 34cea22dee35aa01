package shard

import "math/bits"

// A set is a flat bitset of a segment's documents. Setting decoded bits in a
// reused one is far faster than a union of many sparse roaring bitmaps.
type set []uint64

// newSet returns an empty set, to be given back with free.
func (v *view) newSet() set {
	size := (v.Docs + 63) / 64
	if n := len(v.sets) - 1; n >= 0 {
		s := v.sets[n]
		if v.sets = v.sets[:n]; cap(s) >= size {
			clear(s[:size])
			return s[:size]
		}
	}
	return make(set, size)
}

func (v *view) free(s set) { v.sets = append(v.sets, s) }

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
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// all yields the documents in order.
func (s set) all(yield func(uint32) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(uint32(64*i + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}
