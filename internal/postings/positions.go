package postings

import (
	"encoding/binary"

	"github.com/nearword/nearword/internal/packed"
)

// Positions reads the positions of a list's documents, in ascending order of
// their ranks. It verifies only the blocks that it is asked about.
type Positions struct {
	list *List
	rank uint32 // of the document whose positions data starts with
	end  uint32 // the first rank of the next block
	data []byte

	short shortReader
	freqs []byte
	width uint
	mask  uint64
}

// Positions returns a reader for a list that is loaded.
func (l *List) Positions() Positions { return Positions{list: l} }

// Append appends the positions of the document that hit names.
func (p *Positions) Append(dst []uint32, hit Hit) ([]uint32, error) {
	data, err := p.Encoded(hit)
	for position := uint32(0); len(data) > 0; {
		gap, n := binary.Uvarint(data)
		position, data = position+uint32(gap), data[n:]
		dst = append(dst, position)
	}
	return dst, err
}

// Encoded returns the positions of the document that hit names, as a Draft
// holds them.
func (p *Positions) Encoded(hit Hit) ([]byte, error) {
	if hit.Rank >= p.end {
		if err := p.enter(int(hit.Rank / BlockSize)); err != nil {
			return nil, err
		}
	}
	skipped := 0
	if p.list.short() {
		for ; p.short.next() && p.rank < hit.Rank; p.rank++ {
			skipped += int(p.short.freq)
		}
	} else {
		for ; p.rank < hit.Rank; p.rank++ {
			skipped += int(packed.Get(p.freqs, uint(p.rank%BlockSize)*p.width, p.mask)) + 1
		}
	}
	data := p.data[skipVarints(p.data, skipped):]
	size := skipVarints(data, int(hit.Freq))
	p.data, p.rank = data[size:], p.rank+1
	return data[:size], nil
}

func (p *Positions) enter(block int) (err error) {
	l, from, to := p.list, 0, p.list.positionLen
	if l.short() {
		p.short = shortReader{data: l.data}
	} else {
		p.freqs, p.width, p.mask = l.blockFreqs(block)
		from = l.entry(block).positionsAt()
		if block+1 < l.Blocks() {
			to = l.entry(block + 1).positionsAt()
		}
	}
	p.rank, p.end = uint32(block*BlockSize), uint32((block+1)*BlockSize)
	p.data, err = l.region.Slice(l.start+l.size+from, to-from)
	return err
}
