package approx

import "math/bits"

// A letterSet sums up the characters of a word. They fall into 26 classes, a
// bit each, and six more bits tell of classes that occur twice. Adding a
// character sets at most one bit, so the bits in which two words differ bound
// their distance from below at a fraction of its cost.
type letterSet uint32

func lettersOf(word []rune) letterSet {
	var set letterSet
	for _, c := range word {
		class := uint32(c) % 26
		set |= 1<<class | (set>>class&1)<<(26+class%6)
	}
	return set
}

// A letterFilter rules out words by their letter sets.
type letterFilter struct {
	letters      letterSet
	lost, gained int // the most characters of the query that may go, and new ones that may come
}

// filter returns the filter for words within k edits that are longer than the
// query by growth. Each character of growth uses up an edit that removes none.
func (l letterSet) filter(k, growth int) letterFilter {
	return letterFilter{l, k - max(growth, 0), k + min(growth, 0)}
}

func (f letterFilter) admits(word letterSet) bool {
	lost, gained := bits.OnesCount32(uint32(f.letters&^word)), bits.OnesCount32(uint32(word&^f.letters))
	return (f.lost-lost)|(f.gained-gained) >= 0
}
