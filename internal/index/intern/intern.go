// Package intern numbers distinct strings. Unlike a map, a Table holds no
// pointers for the garbage collector to follow, allocates nothing for a single
// string, and knows how much memory it takes.
package intern

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
	"unsafe"
)

// A Table numbers strings from 0, in the order in which it first sees them.
// Its zero value is empty.
type Table struct {
	seed  maphash.Seed
	salt  uint64
	slots []slot // a power of two of them, probed in turn
	text  []byte // the strings, end to end
	ends  []int
}

type slot struct {
	key   [8]byte
	place uint32 // the string's number plus 1, or 0 if the slot is free
}

// A key is a short string itself, with its length in the last byte, so finding it
// reads nothing but its slot. A longer string's key is its hash, ending in hashed.
const hashed = 0xff

func (t *Table) keyOf(text []byte) (key [8]byte) {
	if len(text) < len(key) {
		key[7] = byte(copy(key[:], text))
		return key
	}
	binary.LittleEndian.PutUint64(key[:], maphash.Bytes(t.seed, text)|hashed<<56)
	return key
}

// home returns the first slot to try for a key.
func (t *Table) home(key [8]byte) int {
	high, low := bits.Mul64(binary.LittleEndian.Uint64(key[:])^t.salt, 0x9e3779b97f4a7c15)
	return int(high^low) & (len(t.slots) - 1)
}

// Len returns the number of strings.
func (t *Table) Len() int { return len(t.ends) }

// Bytes returns the length of all strings together.
func (t *Table) Bytes() int { return len(t.text) }

// Size returns the memory that the table holds, in bytes.
func (t *Table) Size() int { return 12*len(t.slots) + cap(t.text) + 8*cap(t.ends) }

// At returns the string with the given number.
func (t *Table) At(n uint32) string {
	start := 0
	if n > 0 {
		start = t.ends[n-1]
	}
	text := t.text[start:t.ends[n]]
	return unsafe.String(unsafe.SliceData(text), len(text)) // those bytes are never written again
}

// Find returns the number of text, if it has one.
func (t *Table) Find(text []byte) (n uint32, ok bool) {
	if t.slots == nil {
		return 0, false
	}
	s, _ := t.probe(text)
	return s.place - 1, s.place != 0
}

// Add returns the number of text, and whether it is new.
func (t *Table) Add(text []byte) (n uint32, added bool) {
	if 3*len(t.ends) >= 2*len(t.slots) {
		t.grow()
	}
	s, key := t.probe(text)
	if s.place != 0 {
		return s.place - 1, false
	}
	t.text = append(t.text, text...)
	t.ends = append(t.ends, len(t.text))
	*s = slot{key, uint32(len(t.ends))}
	return s.place - 1, true
}

// probe returns the slot that holds text, or else the free one where it belongs.
func (t *Table) probe(text []byte) (*slot, [8]byte) {
	key := t.keyOf(text)
	for i := t.home(key); ; i = (i + 1) & (len(t.slots) - 1) {
		s := &t.slots[i]
		if s.place == 0 || s.key == key && (key[7] != hashed || t.At(s.place-1) == string(text)) {
			return s, key
		}
	}
}

func (t *Table) grow() {
	old := t.slots
	if old == nil {
		t.seed, t.salt = maphash.MakeSeed(), rand.Uint64()
	}
	t.slots = make([]slot, max(2*len(old), 4))
	for _, s := range old {
		if s.place == 0 {
			continue
		}
		i := t.home(s.key)
		for t.slots[i].place != 0 {
			i = (i + 1) & (len(t.slots) - 1)
		}
		t.slots[i] = s
	}
}
