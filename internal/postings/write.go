// Package postings stores which documents hold a word, how often and where.
//
// A term has one list for each field that it occurs in. A short list is a run
// of varints. A long one is a roaring bitmap in the portable format, with the
// frequencies and positions beside it in blocks, each block with bounds on
// what its documents can score. Lists are read in place, without allocating.
// docs/format.md gives the layout.
package postings

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"

	"github.com/nearword/nearword/internal/packed"
)

const (
	// BlockSize is the number of documents in a block of a long list.
	BlockSize = 128

	maxShort  = 32 // up to here, varints are smaller than a bitmap and its blocks
	entrySize = 20 // of a block's entry in the block table
	freqSlack = 8  // lets any frequency be read with one 8-byte load
)

// A Draft is the list of one term in one field, before it is encoded.
type Draft struct {
	Field int
	Docs  []uint32 // ascending
	Freqs []uint32
	// Positions holds, for each document in turn, the gaps between its
	// positions as varints. It is empty in a list that keeps no positions.
	Positions []byte
}

// Reset empties the draft for another field, and keeps its memory.
func (d *Draft) Reset(field int) {
	*d = Draft{field, d.Docs[:0], d.Freqs[:0], d.Positions[:0]}
}

// Sum makes d the union of a and b, with their frequencies added and no positions.
func (d *Draft) Sum(a, b *Draft) {
	d.Reset(a.Field)
	i := 0
	for j, doc := range b.Docs {
		freq := b.Freqs[j]
		for ; i < len(a.Docs) && a.Docs[i] < doc; i++ {
			d.Docs, d.Freqs = append(d.Docs, a.Docs[i]), append(d.Freqs, a.Freqs[i])
		}
		if i < len(a.Docs) && a.Docs[i] == doc {
			freq += a.Freqs[i]
			i++
		}
		d.Docs, d.Freqs = append(d.Docs, doc), append(d.Freqs, freq)
	}
	d.Docs, d.Freqs = append(d.Docs, a.Docs[i:]...), append(d.Freqs, a.Freqs[i:]...)
}

// An Encoder turns drafts into records. Its zero value is ready to use.
type Encoder struct{ header, body, freqs []byte }

// Append appends to dst the record of one term, whose drafts are in the order
// of their fields. length gives a field's length in a document.
func (e *Encoder) Append(dst []byte, drafts []Draft, length func(field int, doc uint32) uint32) ([]byte, error) {
	e.header, e.body = e.header[:0], e.body[:0]
	for i := range drafts {
		d, start := &drafts[i], len(e.body)
		if uint64(len(d.Positions)) > math.MaxUint32 {
			return nil, fmt.Errorf("one word has %d bytes of positions, too many for a segment", len(d.Positions))
		}
		if len(d.Docs) <= maxShort {
			e.appendShort(d)
		} else {
			e.appendLong(d, length)
		}
		for _, n := range [...]int{d.Field, len(d.Docs), len(e.body) - start, len(d.Positions)} {
			e.header = binary.AppendUvarint(e.header, uint64(n))
		}
		e.body = append(e.body, d.Positions...)
	}
	dst = binary.AppendUvarint(dst, uint64(len(e.header)))
	return append(append(dst, e.header...), e.body...), nil
}

func (e *Encoder) appendShort(d *Draft) {
	var last uint32
	for i, doc := range d.Docs {
		if gap := uint64(doc-last) << 1; d.Freqs[i] == 1 {
			e.body = binary.AppendUvarint(e.body, gap|1)
		} else {
			e.body = binary.AppendUvarint(binary.AppendUvarint(e.body, gap), uint64(d.Freqs[i]))
		}
		last = doc
	}
}

func (e *Encoder) appendLong(d *Draft, length func(field int, doc uint32) uint32) {
	e.freqs = e.freqs[:0]
	positions := 0
	for from := 0; from < len(d.Docs); from += BlockSize {
		to := min(from+BlockSize, len(d.Docs))
		bound, occurrences := emptyBound(), 0
		for i, freq := range d.Freqs[from:to] {
			bound.include(freq, length(d.Field, d.Docs[from+i]))
			occurrences += int(freq)
		}
		for _, n := range [...]uint32{d.Docs[to-1], uint32(len(e.freqs)), uint32(positions)} {
			e.body = binary.LittleEndian.AppendUint32(e.body, n)
		}
		e.body = bound.append(e.body)
		e.freqs = appendFreqs(e.freqs, d.Freqs[from:to], freqWidth(bound.maxFreq))
		if len(d.Positions) > 0 {
			positions += skipVarints(d.Positions[positions:], occurrences)
		}
	}
	e.body = binary.LittleEndian.AppendUint32(e.body, uint32(len(e.freqs)))
	e.body = append(e.body, e.freqs...) // the bitmap that follows is its slack
	e.body = appendBitmap(e.body, d.Docs)
}

func freqWidth(maxFreq uint32) int { return bits.Len32(maxFreq - 1) }

func appendFreqs(dst []byte, freqs []uint32, width int) []byte {
	start, size := len(dst), (len(freqs)*width+7)/8
	dst = append(dst, make([]byte, size+freqSlack)...)
	for i, freq := range freqs {
		packed.Put(dst[start:], i*width, uint64(freq-1))
	}
	return dst[:start+size]
}
