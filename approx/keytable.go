package approx

import (
	"iter"
	"math/bits"
)

// maxFiledLength is the most characters in a word that a neighbourhood table
// files, since its keys grow as the cube of that. The BK-tree finds the others.
const maxFiledLength = 32

// A variant is the key of a word with some characters deleted or masked.
type variant struct {
	key    key
	places uint32 // a bit for each character that is
}

// A keyTable maps keys to the words that have them. It keeps only some bits of
// each key, so a look-up may also return words that do not.
type keyTable struct {
	starts  []uint32 // of each bucket in entries, then the end
	entries []uint32 // an id, and above it as many bits of the key as fit
	places  []uint32 // each entry's variant's, if they were asked for
	idMask  uint32
}

const keysPerBucket = 4

func keyTableSize(keys int64) int64 { return 4*keys + 4*(keys/keysPerBucket+2) }

// newKeyTable files each word under the variants that the function appends,
// about keys of them in all. It goes over the words twice rather than hold
// every variant at once.
func newKeyTable(w *wordList, keys int64, keepPlaces bool, variants func([]variant, []rune) []variant) *keyTable {
	t := &keyTable{starts: make([]uint32, keys/keysPerBucket+2), idMask: 1<<bits.Len(uint(len(w.words))) - 1}
	var chars []rune
	var found []variant
	variantsOf := func(id int) []variant {
		chars = appendChars(chars[:0], w.words[id])
		found = variants(found[:0], chars)
		return found
	}
	for id := range w.words {
		for _, v := range variantsOf(id) {
			t.starts[t.bucket(v.key)]++
		}
	}
	accumulate(t.starts)
	t.entries = make([]uint32, t.starts[len(t.starts)-1])
	if keepPlaces {
		t.places = make([]uint32, len(t.entries))
	}
	for id := len(w.words) - 1; id >= 0; id-- {
		for _, v := range variantsOf(id) {
			start := &t.starts[t.bucket(v.key)]
			*start--
			t.entries[*start] = uint32(v.key)&^t.idMask | uint32(id)
			if keepPlaces {
				t.places[*start] = v.places
			}
		}
	}
	return t
}

func (t *keyTable) bucket(k key) uint32 { return k.bucket(uint32(len(t.starts) - 1)) }

// lookUp yields the position and the id of each entry under k, by ascending id.
func (t *keyTable) lookUp(s *search, k key) iter.Seq2[uint32, uint32] {
	return func(yield func(position, id uint32) bool) {
		bucket := t.bucket(k)
		s.work.Nodes++
		for i, end := t.starts[bucket], t.starts[bucket+1]; i < end; i++ {
			if entry := t.entries[i]; (entry^uint32(k))&^t.idMask == 0 {
				s.work.Candidates++
				if !yield(i, entry&t.idMask) {
					return
				}
			}
		}
	}
}

// propose makes candidates of the words under k that pass the filter.
func (t *keyTable) propose(s *search, k key, filter letterFilter) {
	for _, id := range t.lookUp(s, k) {
		if filter.admits(letterSet(s.value(&s.letters, id))) {
			s.propose(id)
		}
	}
}

// filedMethod is a method whose table leaves out the long words.
func filedMethod(w *wordList, depth int, find func(*search)) Matcher {
	return method{w.dictionary, depth, func(s *search) {
		if len(s.chars)+s.k > maxFiledLength {
			s.walkBKTree()
			return
		}
		find(s)
		s.verifyCandidates()
	}}
}

// subsets returns the number of ways to choose at most k of n things.
func subsets(n, k int) int64 {
	total, ways := int64(1), int64(1)
	for i := range min(n, k) {
		ways = ways * int64(n-i) / int64(i+1)
		total += ways
	}
	return total
}

// neighbourhoodKeys counts the variants of the filed words.
func neighbourhoodKeys(w *wordList, depth int) (keys int64) {
	for _, length := range w.lengths {
		if length <= maxFiledLength {
			keys += subsets(int(length), depth)
		}
	}
	return keys
}

func neighbourhoodSize(w *wordList, depth int) int64 {
	return keyTableSize(neighbourhoodKeys(w, depth))
}

// newNeighbourhoodTable files each word under its variants.
func newNeighbourhoodTable(w *wordList, depth int, mask, keepPlaces bool) *keyTable {
	return newKeyTable(w, neighbourhoodKeys(w, depth), keepPlaces, func(dst []variant, word []rune) []variant {
		if len(word) > maxFiledLength {
			return dst
		}
		return appendVariants(dst, variant{key: seed(0)}, word, 0, depth, mask)
	})
}

// wildcard stands for any one character.
const wildcard rune = -1

// appendVariants appends the variants that begin as before and go on with
// word[from:], with up to depth of those characters deleted, or else masked.
func appendVariants(dst []variant, before variant, word []rune, from, depth int, mask bool) []variant {
	for i := from; i < len(word); i++ {
		if depth > 0 {
			changed := variant{before.key, before.places | 1<<i}
			if mask {
				changed.key = changed.key.add(wildcard)
			}
			dst = appendVariants(dst, changed, word, i+1, depth-1, mask)
		}
		before.key = before.key.add(word[i])
	}
	return append(dst, before)
}
