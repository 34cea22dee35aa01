package postings

import (
	"encoding/binary"
	"math/bits"

	"github.com/nearword/nearword/internal/packed"
)

// Positions reads the positions of a list's documents, in ascending order of
// their ranks. It verifies only the blocks that it is asked about.
type Positions struct {
	list *List
	rank uint32 // of the document whose positions data starts with
	end  uint32 // the first rank of the next block
	data []byte

	short   shortReader
	freqs   []byte
	width   uint
	perLoad uint   // frequencies
	lowBits uint64 // the lowest bit of each frequency in a load
}

// Positions returns a reader for a list that is loaded.
func (l *List) Positions() Positions { return Positions{list: l} }

// A Place is a document and a position in it. Places order by both.
type Place uint64

// At returns a place.
func At(doc, position uint32) Place { return Place(doc)<<32 | Place(position) }

// Doc returns the place's document.
func (p Place) Doc() uint32 { return uint32(p >> 32) }

// Position returns the place's position.
func (p Place) Position() uint32 { return uint32(p) }

// AppendPlaces appends in order where the term stands in the documents of hits,
// each position moved on by shift. A place has its hit's Index for a document.
func (l *List) AppendPlaces(dst []Place, hits []Hit, shift uint32) ([]Place, error) {
	p := l.Positions()
	for _, hit := range hits {
		if err := p.seek(hit); err != nil {
			return nil, err
		}
		data, place := p.data, At(hit.Index, shift)
		for range hit.Freq {
			gap, n := uvarint(data)
			place, data = place+Place(gap), data[n:]
			dst = append(dst, place)
		}
		p.data = data
	}
	return dst, nil
}

// Encoded returns the positions of the document that hit names, as a Draft
// holds them.
func (p *Positions) Encoded(hit Hit) ([]byte, error) {
	if err := p.seek(hit); err != nil {
		return nil, err
	}
	data := p.data[:skipVarints(p.data, int(hit.Freq))]
	p.data = p.data[len(data):]
	return data, nil
}

// seek moves data to a document's positions, which the caller then takes off it.
func (p *Positions) seek(hit Hit) error {
	if hit.Rank >= p.end {
		if err := p.enter(int(hit.Rank / BlockSize)); err != nil {
			return err
		}
	}
	skipped := 0
	if p.list.short() {
		for ; p.short.next() && p.rank < hit.Rank; p.rank++ {
			skipped += int(p.short.freq)
		}
	} else {
		skipped, p.rank = p.sumFreqs(uint(p.rank%BlockSize), uint(hit.Rank%BlockSize)), hit.Rank
	}
	p.data, p.rank = p.data[skipVarints(p.data, skipped):], p.rank+1
	return nil
}

// sumFreqs adds up the frequencies [from, to) of the block. It counts each bit of
// them over a whole load at once.
func (p *Positions) sumFreqs(from, to uint) int {
	sum := int(to - from) // they are stored less one
	for ; from < to && p.width > 0; from += p.perLoad {
		word := packed.Get(p.freqs, from*p.width, 1<<(min(p.perLoad, to-from)*p.width)-1)
		for bit := range p.width {
			sum += bits.OnesCount64(word>>bit&p.lowBits) << bit
		}
	}
	return sum
}

func (p *Positions) enter(block int) (err error) {
	l, from, to := p.list, 0, p.list.positionLen
	if l.short() {
		p.short = shortReader{data: l.data}
	} else {
		p.freqs, p.width, _ = l.blockFreqs(block)
		p.perLoad, p.lowBits = packedBits/max(p.width, 1), 1
		for filled := p.width; filled > 0 && filled < packedBits; filled *= 2 {
			p.lowBits |= p.lowBits << filled
		}
		from = l.entry(block).positionsAt()
		if block+1 < l.Blocks() {
			to = l.entry(block + 1).positionsAt()
		}
	}
	p.rank, p.end = uint32(block*BlockSize), uint32((block+1)*BlockSize)
	p.data, err = l.region.Slice(l.start+l.size+from, to-from)
	return err
}

// skipVarints returns the size of the first n varints of data.
func skipVarints(data []byte, n int) int {
	const lowBits, highBits = 0x0101010101010101, 0x8080808080808080
	size := 0
	for ; n > 32 && size+32 <= len(data); size += 32 { // no more than 32 can end in 32 bytes
		some := (*[32]byte)(data[size:])
		more := binary.LittleEndian.Uint64(some[:])>>7&lowBits + binary.LittleEndian.Uint64(some[8:])>>7&lowBits +
			binary.LittleEndian.Uint64(some[16:])>>7&lowBits + binary.LittleEndian.Uint64(some[24:])>>7&lowBits
		n -= 32 - int(more*lowBits>>56)
	}
	for ; n > 0 && size+8 <= len(data); size += 8 {
		// A varint ends at each byte without its high bit. The product has, in each
		// byte, how many end up to there.
		ended := (^binary.LittleEndian.Uint64(data[size:]) & highBits >> 7) * lowBits
		if n <= int(ended>>56) {
			return size + 1 + bits.TrailingZeros64(((ended|highBits)-uint64(n)*lowBits)&highBits)/8
		}
		n -= int(ended >> 56)
	}
	for ; n > 0; size++ {
		n -= int(^data[size] >> 7)
	}
	return size
}
