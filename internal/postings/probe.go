package postings

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/nearword/nearword/internal/packed"
)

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
		from, _ = slices.BinarySearch(p.docs, c.base)
		to, last := slices.BinarySearch(p.docs, c.base+0xffff)
		if last {
			to++
		}
		switch {
		case from == to:
		case c.count > maxArray:
			dst = c.findInBits(dst, p.docs[:to], from, rank)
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
const searchCost = 24

func (c *container) findInBits(dst []Hit, docs []uint32, from, rank int) []Hit {
	counted := 0 // the words that rank includes
	for i := from; i < len(docs); i++ {
		at, bit := int(docs[i]&0xffff)/64, docs[i]%64
		if word := c.word(at); word>>bit&1 != 0 {
			for data := c.data[8*counted : 8*at]; len(data) >= 8; data = data[8:] {
				rank += bits.OnesCount64(binary.LittleEndian.Uint64(data))
			}
			counted = at
			dst = append(dst, Hit{Index: uint32(i), Rank: uint32(rank + bits.OnesCount64(word&(1<<bit-1)))})
		}
	}
	return dst
}

func (c *container) searchArray(dst []Hit, docs []uint32, from, rank int) []Hit {
	for i := from; i < len(docs); i++ {
		if j := c.search(docs[i] - c.base); j < c.count && c.base|c.at(j) == docs[i] {
			dst = append(dst, Hit{Index: uint32(i), Rank: uint32(rank + j)})
		}
	}
	return dst
}

// readArray tests the container's values from low to high against the probe's bits.
func (c *container) readArray(dst []Hit, p *Probe, low, high uint32, rank int) []Hit {
	words := p.words[c.base/64:]
	for j, end := c.search(low), c.search(high+1); j < end; j++ {
		if value := c.at(j); words[value/64]>>(value%64)&1 != 0 {
			dst = append(dst, Hit{Index: p.index(c.base | value), Rank: uint32(rank + j)})
		}
	}
	return dst
}
