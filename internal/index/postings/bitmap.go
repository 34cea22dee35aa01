package postings

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// A bitmap is a roaring bitmap in the portable format, without run containers.
// It is read here rather than through the roaring library, which allocates for
// each bitmap opened and cannot tell the rank of a document that it finds; the
// rank is what leads to a document's frequency and positions. It is written here
// since a search writes one for each phrase. The tests hold both to the library.
type bitmap []byte

const (
	noRunsCookie = 12346
	maxArray     = 4096 // a container with more documents is a bitset
)

// appendBitmap appends the bitmap of docs, which ascend.
func appendBitmap(dst []byte, docs []uint32) []byte {
	containers := 0
	for rest := docs; len(rest) > 0; rest = rest[sharingBase(rest):] {
		containers++
	}
	start := len(dst)
	dst = append(dst, make([]byte, 8+8*containers)...)
	binary.LittleEndian.PutUint32(dst[start:], noRunsCookie)
	binary.LittleEndian.PutUint32(dst[start+4:], uint32(containers))
	for i := range containers {
		count, at := sharingBase(docs), len(dst)
		binary.LittleEndian.PutUint32(dst[start+8+4*i:], docs[0]>>16|uint32(count-1)<<16)
		binary.LittleEndian.PutUint32(dst[start+8+4*containers+4*i:], uint32(at-start))
		dst = append(dst, make([]byte, 2*min(count, maxArray))...)
		for j, doc := range docs[:count] {
			if count > maxArray {
				dst[at+int(uint16(doc)/8)] |= 1 << (doc % 8)
			} else {
				binary.LittleEndian.PutUint16(dst[at+2*j:], uint16(doc))
			}
		}
		docs = docs[count:]
	}
	return dst
}

// sharingBase returns how many of docs go into the container of the first.
func sharingBase(docs []uint32) int { return countUpTo(docs, docs[0]|0xffff) }

// countUpTo returns how many of docs, which ascend, are at most last.
func countUpTo(docs []uint32, last uint32) int {
	if len(docs) == 0 || docs[len(docs)-1] <= last {
		return len(docs)
	}
	n, _ := slices.BinarySearch(docs, last+1)
	return n
}

// A container holds the documents that share their upper 16 bits.
type container struct {
	base  uint32
	count int
	data  []byte
}

func (b bitmap) containers() int { return int(binary.LittleEndian.Uint32(b[4:])) }

func (b bitmap) container(i int) container {
	c := container{
		base:  uint32(binary.LittleEndian.Uint16(b[8+4*i:])) << 16,
		count: int(binary.LittleEndian.Uint16(b[10+4*i:])) + 1,
	}
	c.data = b[binary.LittleEndian.Uint32(b[8+4*b.containers()+4*i:]):][:2*min(c.count, maxArray)]
	return c
}

func (c *container) at(i int) uint32   { return uint32(binary.LittleEndian.Uint16(c.data[2*i:])) }
func (c *container) word(i int) uint64 { return binary.LittleEndian.Uint64(c.data[8*i:]) }

// search returns the first index in an array container whose value is at least
// target. It has no branch to mispredict.
func (c *container) search(target uint32) int {
	i := 0
	for n := c.count; n > 1; n -= n / 2 {
		i += n / 2 & ((int(c.at(i+n/2-1)) - int(target)) >> 63)
	}
	if c.at(i) < target {
		i++
	}
	return i
}

// fill fills dst with the documents from a rank on. They are those from first on too.
func (b bitmap) fill(dst []uint32, rank int, first uint32) {
	for i := 0; len(dst) > 0; i++ {
		switch c := b.container(i); {
		case rank >= c.count:
			rank -= c.count
		case c.count > maxArray:
			dst, rank = dst[c.fillFromBits(dst, max(first, c.base)-c.base):], 0
		default:
			dst, rank = dst[c.fillFromArray(dst, rank):], 0
		}
	}
}

func (c *container) fillFromArray(dst []uint32, from int) (n int) {
	n = min(len(dst), c.count-from)
	base, data := c.base, c.data[2*from:]
	for dst = dst[:n]; len(dst) >= 4 && len(data) >= 8; dst, data = dst[4:], data[8:] {
		four := binary.LittleEndian.Uint64(data)
		dst[0], dst[1] = base|uint32(uint16(four)), base|uint32(uint16(four>>16))
		dst[2], dst[3] = base|uint32(uint16(four>>32)), base|uint32(four>>48)
	}
	for i := range dst {
		dst[i] = base | uint32(binary.LittleEndian.Uint16(data[2*i:]))
	}
	return n
}

func (c *container) fillFromBits(dst []uint32, first uint32) (n int) {
	skip := uint64(1)<<(first%64) - 1
	for i := int(first / 64); i < len(c.data)/8; i, skip = i+1, 0 {
		for word := c.word(i) &^ skip; word != 0; word &= word - 1 {
			dst[n] = c.base | uint32(64*i+bits.TrailingZeros64(word))
			if n++; n == len(dst) {
				return n
			}
		}
	}
	return n
}

func (b bitmap) mark(set []uint64) {
	for i := range b.containers() {
		c := b.container(i)
		words := set[c.base/64:]
		if c.count > maxArray {
			for i := range min(len(words), len(c.data)/8) {
				words[i] |= c.word(i)
			}
			continue
		}
		markArray(words, c.data)
	}
}

// markArray goes through both halves of an array at once. Neighbours often share a
// word, and the second must then wait for the first to be stored.
func markArray(words []uint64, values []byte) {
	half := len(values) / 4 * 2
	left, right := values[:half], values[half:][:half]
	for i := 0; i+1 < len(left); i += 2 {
		a, b := uint(left[i])|uint(left[i+1])<<8, uint(right[i])|uint(right[i+1])<<8
		words[a/64] |= 1 << (a % 64)
		words[b/64] |= 1 << (b % 64)
	}
	last := binary.LittleEndian.Uint16(values[len(values)-2:])
	words[last/64] |= 1 << (last % 64)
}
