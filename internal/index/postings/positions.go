package postings

import (
	"math"
	"math/bits"

	"github.com/nearword/nearword/internal/index/packed"
)

// Positions are read without decoding those of other documents. All the gaps of a
// block have one width, and a document has as many gaps as its frequency. So the sum
// of the frequencies before a document, times the width, is the bit at which its gaps
// start. sumFreqs finds that sum.

// A Position is a document, and an offset in words from the start of its field.
// Positions order by both.
type Position uint64

// At returns a position.
func At(doc, offset uint32) Position { return Position(doc)<<32 | Position(offset) }

// Doc returns the position's document.
func (p Position) Doc() uint32 { return uint32(p >> 32) }

// Offset returns the position's offset in its document.
func (p Position) Offset() uint32 { return uint32(p) }

// AppendPositions appends in order where the term stands in the documents of hits,
// each offset moved on by shift. A position has its hit's Index for a document.
// Only the blocks that hits are in are verified.
func (l *List) AppendPositions(dst []Position, hits []Hit, shift uint32) ([]Position, error) {
	for len(hits) > 0 {
		var ends [BlockSize]uint32 // of the hits' gaps, counted from the block's first
		block, n := int(hits[0].Rank/BlockSize), 1
		for n < len(hits) && int(hits[n].Rank/BlockSize) == block {
			n++
		}
		data, width, err := l.blockGaps(block)
		if err != nil {
			return nil, err
		}
		l.sumFreqs(ends[:n], block, hits[:n])
		for i, hit := range hits[:n] {
			position := At(hit.Index, shift)
			for gap := uint(ends[i] - hit.Freq); gap < uint(ends[i]); gap++ {
				position += Position(packed.Get(data, gap*width, 1<<width-1))
				dst = append(dst, position)
			}
		}
		hits = hits[n:]
	}
	return dst, nil
}

// AppendGaps appends the gaps of a block as a Buffer holds them. freqs are the block's.
func (l *List) AppendGaps(dst []uint32, block int, freqs []uint32) ([]uint32, error) {
	data, width, err := l.blockGaps(block)
	if err != nil {
		return nil, err
	}
	for gap := range uint(sum(freqs)) {
		dst = append(dst, uint32(packed.Get(data, gap*width, 1<<width-1)))
	}
	return dst, nil
}

// blockGaps verifies a block's gaps, and returns the bytes from there on.
func (l *List) blockGaps(block int) (data []byte, width uint, err error) {
	from, to := 0, l.gapsSize
	if l.short() {
		occurrences := 0
		for r := (shortReader{data: l.data}); r.next(); {
			occurrences += int(r.freq)
		}
		width = shortWidth(l.gapsSize, occurrences)
	} else {
		from, to = l.gapsOf(block)
		width = l.entry(block).gapWidth()
	}
	start := l.start + l.size + from
	if err := l.region.Check(start, to-from); err != nil {
		return nil, 0, err
	}
	return l.region.Unchecked()[start:], width, nil
}

// gapsOf returns where a block's gaps lie among those of a long list.
func (l *List) gapsOf(block int) (from, to int) {
	if block+1 < l.Blocks() {
		return l.entry(block).gapsAt(), l.entry(block + 1).gapsAt()
	}
	return l.entry(block).gapsAt(), l.gapsSize
}

// shortWidth returns the width of a short list's gaps, which is not stored: it is
// the greatest that their size allows.
func shortWidth(size, occurrences int) uint { return uint(min(8*size/max(occurrences, 1), 32)) }

// sumFreqs gives each hit the sum of the block's frequencies up to its own.
func (l *List) sumFreqs(sums []uint32, block int, hits []Hit) {
	if l.short() {
		r, read, sum := shortReader{data: l.data}, uint32(0), uint32(0)
		for i, hit := range hits {
			for ; read <= hit.Rank && r.next(); read++ {
				sum += r.freq
			}
			sums[i] = sum
		}
		return
	}
	data, width, _ := l.blockFreqs(block)
	if len(hits) >= denseHits {
		var all [BlockSize]uint32
		some := all[:hits[len(hits)-1].Rank%BlockSize+1]
		unpackFreqs(some, data, width)
		sum := uint32(0)
		for i, freq := range some {
			sum += freq
			some[i] = sum
		}
		for i, hit := range hits {
			sums[i] = all[hit.Rank%BlockSize]
		}
		return
	}
	// Each bit of the frequencies is counted over a whole load at once.
	load, from, excess := loads[width], uint(0), 0 // they are stored less one
	for i, hit := range hits {
		to := uint(hit.Rank%BlockSize) + 1
		for ; from < to && width > 0; from += load.values {
			word := packed.Get(data, from*width, math.MaxUint64) & (1<<(min(load.values, to-from)*width) - 1)
			for bit := range width {
				excess += bits.OnesCount64(word>>bit&load.lowBits) << bit
			}
		}
		sums[i], from = uint32(to)+uint32(excess), to
	}
}

// denseHits is the number of hits in a block from which adding up all of its
// frequencies costs less than going from hit to hit.
const denseHits = 16

// packedBits is how many bits one load is sure to give, wherever they start.
const packedBits = 56

// loads has, for each width, how many values one load gives and the lowest bit of each.
var loads = func() (table [33]struct {
	values  uint
	lowBits uint64
}) {
	for width := range uint(len(table)) {
		table[width].values = packedBits / max(width, 1)
		for i := range table[width].values {
			table[width].lowBits |= 1 << (i * width)
		}
	}
	return table
}()

func sum(freqs []uint32) (total int) {
	for _, freq := range freqs {
		total += int(freq)
	}
	return total
}
