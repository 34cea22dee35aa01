package postings

import (
	"encoding/binary"
	"math"
)

// A Bound limits what the documents of a block can score, whatever the ranking's
// parameters. Most documents hold a word once or twice, so those have limits of
// their own: one limit for all would pair the frequency of a long document with
// the length of a short one, and rule nothing out.
type Bound struct {
	maxFreq  uint32
	minRatio uint16   // of length to frequency, in sixteenths, for frequencies from 3
	shortest [2]uint8 // the least length with a frequency of 1, and of 2
}

const ratioScale = 16

func emptyBound() Bound {
	return Bound{minRatio: math.MaxUint16, shortest: [2]uint8{math.MaxUint8, math.MaxUint8}}
}

func (b *Bound) include(freq, length uint32) {
	if b.maxFreq = max(b.maxFreq, freq); freq <= 2 {
		b.shortest[freq-1] = uint8(min(uint32(b.shortest[freq-1]), length))
	} else {
		b.minRatio = uint16(min(uint64(b.minRatio), ratioScale*uint64(length)/uint64(freq)))
	}
}

// Admits reports whether a document is within the bound.
func (b Bound) Admits(freq, length uint32) bool {
	widened := b
	widened.include(freq, length)
	return widened == b
}

// Least returns a lower limit on (fixed + perWord × length) ÷ frequency, in which
// a length counts as at least 1. That is the inverse of BM25's normalised frequency.
func (b Bound) Least(fixed, perWord float64) float64 {
	least := fixed + perWord*float64(max(b.shortest[0], 1))
	if b.maxFreq >= 2 {
		least = min(least, (fixed+perWord*float64(max(b.shortest[1], 1)))/2)
	}
	if b.maxFreq >= 3 {
		share := 1 / float64(b.maxFreq)
		least = min(least, fixed*share+perWord*max(float64(b.minRatio)/ratioScale, share))
	}
	return least
}

// fallsShort returns a frequency up to which no document's reaches fixed + perWord × length.
func (b Bound) fallsShort(fixed, perWord float64) uint32 {
	for i, length := range b.shortest {
		if float64(i+1) >= fixed+perWord*float64(length) {
			return uint32(i)
		}
	}
	return uint32(len(b.shortest))
}

func (b Bound) append(dst []byte) []byte {
	dst = binary.LittleEndian.AppendUint32(dst, b.maxFreq)
	return append(binary.LittleEndian.AppendUint16(dst, b.minRatio), b.shortest[:]...)
}

func readBound(data []byte) Bound {
	return Bound{binary.LittleEndian.Uint32(data), binary.LittleEndian.Uint16(data[4:]), [2]uint8(data[6:])}
}
