package postings

import (
	"encoding/binary"
	"math/bits"
)

// A bitmap is a roaring bitmap in the portable format, without run containers.
// It is read here rather than through the roaring library, which allocates for
// each bitmap opened and cannot tell the rank of a document that it finds; the
// rank is what leads to a document's frequency and positions.
type bitmap []byte

const maxArray = 4096 // a container with more documents is a bitset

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

// gallop returns the first index from i on, in an array container, whose value
// is at least target.
func (c *container) gallop(i int, target uint32) int {
	step := 1
	for i+step <= c.count && c.at(i+step-1) < target {
		i, step = i+step, step*2
	}
	for step /= 2; step > 0; step /= 2 {
		if i+step <= c.count && c.at(i+step-1) < target {
			i += step
		}
	}
	return i
}

// fill fills dst with the documents from first on.
func (b bitmap) fill(dst []uint32, first uint32) {
	for i := 0; len(dst) > 0; i++ {
		if c := b.container(i); c.base >= first&^0xffff {
			dst = dst[c.fill(dst, max(first, c.base)-c.base):]
		}
	}
}

func (c *container) fill(dst []uint32, first uint32) (n int) {
	if c.count <= maxArray {
		from := c.gallop(0, first)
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
		for i := range c.count {
			low := c.at(i)
			words[low/64] |= 1 << (low % 64)
		}
	}
}

// intersect appends a Hit, without its frequency, for each of docs in the bitmap.
func (b bitmap) intersect(dst []Hit, docs []uint32) []Hit {
	from, rank := 0, 0
	for i := 0; i < b.containers() && from < len(docs); i++ {
		c := b.container(i)
		from = gallop(docs, from, c.base)
		to := gallop(docs, from, c.base+0xffff)
		if to < len(docs) && docs[to] == c.base+0xffff {
			to++
		}
		if c.count > maxArray {
			dst = c.intersectBits(dst, docs[:to], from, rank)
		} else {
			dst = c.intersectArray(dst, docs[:to], from, rank)
		}
		from, rank = to, rank+c.count
	}
	return dst
}

func (c *container) intersectBits(dst []Hit, docs []uint32, from, rank int) []Hit {
	counted := 0 // the words that rank includes
	for i := from; i < len(docs); i++ {
		at, bit := int(docs[i]&0xffff)/64, docs[i]%64
		if word := c.word(at); word>>bit&1 != 0 {
			for ; counted < at; counted++ {
				rank += bits.OnesCount64(c.word(counted))
			}
			dst = append(dst, Hit{Index: uint32(i), Rank: uint32(rank + bits.OnesCount64(word&(1<<bit-1)))})
		}
	}
	return dst
}

func (c *container) intersectArray(dst []Hit, docs []uint32, i, rank int) []Hit {
	for j := 0; i < len(docs) && j < c.count; {
		switch doc, own := docs[i], c.base|c.at(j); {
		case doc < own:
			i = gallop(docs, i+1, own)
		case doc > own:
			j = c.gallop(j+1, doc-c.base)
		default:
			dst = append(dst, Hit{Index: uint32(i), Rank: uint32(rank + j)})
			i, j = i+1, j+1
		}
	}
	return dst
}
