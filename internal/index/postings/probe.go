package postings

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/nearword/nearword/internal/index/packed"
)

// A search intersects one set of documents with many lists, and needs the rank of each
// shared document in the list, since that leads to its frequency and positions. No one
// method is quick for all sizes, so Find chooses for each roaring container:
//
//	the container   the probe has few there         the probe has many there
//	an array        binary search for each          test each value in the probe's bits
//	a bitset        test a bit, count up to it      count all words once, then test
//
// Each takes time in proportion to the smaller side, or close to it.

// A Probe is some documents to look for in many lists. It has them both in order
// and as bits, so a short list is read through and a long one is searched.
// Its zero value is empty.
type Probe struct {
	docs  []uint32
	words []uint64
	first []uint32 // for each word that has a bit, the index of its first document
}

// A Hit is a document that a list shares with a Probe.
type Hit struct {
	Index uint32 // in the probe
	Rank  uint32 // in the list
	Freq  uint32
}

// Reset makes the probe hold docs, which ascend and are below limit. Its time
// follows their number, not the limit.
func (p *Probe) Reset(docs []uint32, limit int) {
	for _, doc := range p.docs {
		p.words[doc/64] = 0
	}
	if size := (limit + 63) / 64; size > len(p.words) {
		p.words, p.first = make([]uint64, size), make([]uint32, size)
	}
	p.docs = append(p.docs[:0], docs...)
	for i, doc := range slices.Backward(docs) {
		p.words[doc/64] |= 1 << (doc % 64)
		p.first[doc/64] = uint32(i)
	}
}

// Docs returns the probe's documents.
func (p *Probe) Docs() []uint32 { return p.docs }

func (p *Probe) has(doc uint32) bool { return p.words[doc/64]>>(doc%64)&1 != 0 }

func (p *Probe) index(doc uint32) uint32 {
	return p.first[doc/64] + uint32(bits.OnesCount64(p.words[doc/64]&(1<<(doc%64)-1)))
}

// Intersect appends a Hit for each of the probe's documents that the list holds.
func (l *List) Intersect(dst []Hit, p *Probe) []Hit {
	start := len(dst)
	if dst = l.Find(dst, p); l.short() {
		return dst
	}
	var (
		data  []byte
		width uint
		mask  uint64
		block = uint32(math.MaxUint32)
	)
	for i := start; i < len(dst); i++ {
		hit := &dst[i]
		if hit.Rank/BlockSize != block {
			block = hit.Rank / BlockSize
			data, width, mask = l.blockFreqs(int(block))
		}
		hit.Freq = uint32(packed.Get(data, uint(hit.Rank%BlockSize)*width, mask)) + 1
	}
	return dst
}

// Find is Intersect for a caller that needs no frequencies.
func (l *List) Find(dst []Hit, p *Probe) []Hit {
	if l.short() {
		for rank, r := uint32(0), (shortReader{data: l.data}); r.next(); rank++ {
			if p.has(r.doc) {
				dst = append(dst, Hit{p.index(r.doc), rank, r.freq})
			}
		}
		return dst
	}
	from, rank := 0, 0
	for i := 0; i < l.bitmap.containers() && from < len(p.docs); i++ {
		c := l.bitmap.container(i)
		if c.base > 0 {
			from += countUpTo(p.docs[from:], c.base-1)
		}
		to := from + countUpTo(p.docs[from:], c.base|0xffff)
		switch {
		case from == to:
		case c.count > maxArray && to-from >= denseProbe:
			dst = c.readBits(dst, p.docs[:to], from, rank)
		case c.count > maxArray:
			dst = l.findInBits(dst, &c, p.docs[:to], from, rank)
		case c.count > searchCost*(to-from):
			dst = c.searchArray(dst, p.docs[:to], from, rank)
		default:
			dst = c.readArray(dst, p, p.docs[from]-c.base, p.docs[to-1]-c.base, rank)
		}
		from, rank = to, rank+c.count
	}
	return dst
}

// searchCost is how many values can be read in the time that searching for one takes.
const searchCost = 16

// denseProbe is the number of documents from which it pays to count all of a
// bitset's words beforehand.
const denseProbe = 128

// readBits notes each document and keeps only a hit, which spares a branch that
// cannot be predicted.
func (c *container) readBits(dst []Hit, docs []uint32, from, rank int) []Hit {
	var before [maxArray / 4]uint16
	words, count := (*[2 * maxArray]byte)(c.data), 0
	for i := range before {
		before[i] = uint16(count)
		count += bits.OnesCount64(binary.LittleEndian.Uint64(words[8*i:]))
	}
	n := len(dst)
	dst = slices.Grow(dst, len(docs)-from)[:n+len(docs)-from]
	for i := from; i < len(docs); i++ {
		at, bit := uint16(docs[i])/64, docs[i]%64
		word := binary.LittleEndian.Uint64(words[8*uint(at):])
		dst[n] = Hit{Index: uint32(i), Rank: uint32(rank + int(before[at]) + bits.OnesCount64(word&(1<<bit-1)))}
		n += int(word >> bit & 1)
	}
	return dst[:n]
}

// farWords is the distance in a bitset past which the block table tells a rank
// sooner than counting the bits on the way does.
const farWords = 96

func (l *List) findInBits(dst []Hit, c *container, docs []uint32, from, rank int) []Hit {
	counted := 0 // the words that rank includes
	for i := from; i < len(docs); i++ {
		at, bit := int(docs[i]&0xffff)/64, docs[i]%64
		word := c.word(at)
		if word>>bit&1 == 0 {
			continue
		}
		if at-counted > farWords {
			if block := l.blockOf(docs[i], rank/BlockSize); block*BlockSize > rank {
				last := l.entry(block-1).lastDoc() - c.base
				counted = int(last / 64)
				rank = block*BlockSize - bits.OnesCount64(c.word(counted)<<(63-last%64))
			}
		}
		for data := c.data[8*counted : 8*at]; len(data) >= 8; data = data[8:] {
			rank += bits.OnesCount64(binary.LittleEndian.Uint64(data))
		}
		counted = at
		dst = append(dst, Hit{Index: uint32(i), Rank: uint32(rank + bits.OnesCount64(word&(1<<bit-1)))})
	}
	return dst
}

// blockOf returns the block of a document of the list, given a block that is not
// past it and is of the same container.
func (l *List) blockOf(doc uint32, block int) int {
	const perContainer = 1<<16/BlockSize + 1
	for n := min(l.Blocks()-block, perContainer); n > 1; n -= n / 2 {
		block += n / 2 & int((int64(l.entry(block+n/2-1).lastDoc())-int64(doc))>>63)
	}
	return block
}

// searchArray makes several binary searches in step, so that their waits for
// memory overlap. They have no branch to mispredict.
func (c *container) searchArray(dst []Hit, docs []uint32, from, rank int) []Hit {
	const together = 16
	for ; from < len(docs); from += together {
		var found [together]int
		some := docs[from:min(from+together, len(docs))]
		for n := c.count; n > 1; n -= n / 2 {
			for i, doc := range some {
				found[i%together] += n / 2 & ((int(c.at(found[i%together]+n/2-1)) - int(uint16(doc))) >> 63)
			}
		}
		for i, doc := range some {
			if c.base|c.at(found[i]) == doc {
				dst = append(dst, Hit{Index: uint32(from + i), Rank: uint32(rank + found[i])})
			}
		}
	}
	return dst
}

// readArray tests the container's values against the probe's, which lie from low to high.
// Whether one is there cannot be predicted, so each is noted and only a hit kept.
func (c *container) readArray(dst []Hit, p *Probe, low, high uint32, rank int) []Hit {
	var found [256]uint16
	words := p.words[c.base/64:]
	from, end := 0, c.count
	if high-low < 1<<15 { // only then do the searches pay for themselves
		from, end = c.search(low), c.search(high+1)
	}
	for ; from < end; from += len(found) {
		n := keepHeld(&found, c.data[2*from:2*min(from+len(found), end)], words)
		dst = slices.Grow(dst, n)
		for _, offset := range found[:n] {
			j := from + int(offset)
			dst = append(dst, Hit{Index: p.index(c.base | c.at(j)), Rank: uint32(rank + j)})
		}
	}
	return dst
}

// keepHeld notes the indexes of those of at most 256 values whose bits are set.
//
//go:noinline
func keepHeld(found *[256]uint16, values []byte, words []uint64) (n int) {
	for i := 0; i+1 < len(values); i += 2 {
		value := uint(values[i]) | uint(values[i+1])<<8
		found[uint8(n)] = uint16(i / 2)
		n += int(words[value/64] >> (value % 64) & 1)
	}
	return n
}
