package approx

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// Limits that keep every position within 32 bits.
const (
	maxWords = 1 << 28
	maxText  = math.MaxUint32
)

// A Dictionary is a sorted list of distinct words with what it takes to search
// them: a FastSS table, the top of their trie and a BK-tree. It is the matcher
// "auto". It never changes, and is safe for use by many goroutines.
type Dictionary struct {
	data  []byte
	words string // the text column

	text, offsets, letters column
	buckets, entries       column
	order, below           column
	tree, trie             nodeColumns

	guard   Guard
	checks  atomic.Int64 // calls to guard so far
	trusted atomic.Bool  // whether guard has passed all of data

	searches sync.Pool
}

// NewDictionary builds a dictionary of words, which may come in any order and
// repeat. It neither changes nor keeps the slice. Equal sets give equal bytes.
func NewDictionary(words []string) (*Dictionary, error) {
	if !ascending(words) {
		words = slices.Clone(words)
		slices.Sort(words)
		words = slices.Compact(words)
	}
	offsets, size := make([]uint32, len(words)+1), uint64(0)
	for id, word := range words {
		size += uint64(len(word))
		offsets[id+1] = uint32(size)
	}
	if len(words) > maxWords || size > maxText {
		return nil, fmt.Errorf("%d words of %d bytes are too many: a dictionary holds %d words and 4 GiB", len(words), size, maxWords)
	}
	letters, lengths := make([]uint32, len(words)), make([]uint32, len(words))
	var chars []rune
	for id, word := range words {
		chars = appendChars(chars[:0], word)
		letters[id], lengths[id] = uint32(lettersOf(chars)), uint32(len(chars))
	}
	buckets, entries := buildTable(words, lengths)
	order, tree := buildBKTree(words, lengths)
	trie, below := buildTrie(words)
	return OpenDictionary(encode(words, int(size), [...][]uint32{
		offsets, letters, buckets, entries, order,
		tree.labels, tree.starts, tree.children,
		trie.labels, trie.starts, trie.children, below,
	}), nil)
}

func ascending(words []string) bool {
	for i := 1; i < len(words); i++ {
		if words[i-1] >= words[i] {
			return false
		}
	}
	return true
}

// Bytes returns the dictionary as [OpenDictionary] reads it, on any machine and
// at any alignment. The caller must not change the bytes.
func (d *Dictionary) Bytes() []byte { return d.data }

// Len returns the number of words. Their ids run from 0, in bytewise order.
func (d *Dictionary) Len() int { return int(d.letters.count) }

// Word returns the word with the given id. It points into the dictionary's bytes.
func (d *Dictionary) Word(id uint32) (string, error) {
	if id >= d.letters.count {
		return "", fmt.Errorf("no word %d in a dictionary of %d", id, d.Len())
	}
	r := reader{Dictionary: d}
	word := r.word(id)
	return word, r.err
}

// Find returns the id of word, and whether the dictionary holds it.
func (d *Dictionary) Find(word string) (id uint32, ok bool, err error) {
	r := reader{Dictionary: d}
	id, ok = r.find(word)
	return id, ok && r.err == nil, r.err
}

// Match appends to dst each word that answers q, once, in no stated order.
// It builds nothing, and once warm allocates nothing but room in dst.
func (d *Dictionary) Match(dst []Match, q Query) ([]Match, error) {
	return d.run(dst, q, (*search).auto)
}

// auto answers by the quickest structure that can.
func (s *search) auto() {
	switch {
	case s.prefix || s.k > tableDepth:
		s.walkTrie()
	case s.k == 0:
		if id, ok := s.find(s.pattern.word); ok {
			s.report(id, 0)
		}
	default:
		s.probeTable()
	}
}
