package postings

import (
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

// Append appends the positions of the document that hit names.
func (p *Positions) Append(dst []uint32, hit Hit) ([]uint32, error) {
	if err := p.seek(hit); err != nil {
		return nil, err
	}
	data, position := p.data, uint32(0)
	for range hit.Freq {
		gap, n := uvarint(data)
		position, data = position+uint32(gap), data[n:]
		dst = append(dst, position)
	}
	p.data = data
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
