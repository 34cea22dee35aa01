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

	"github.com/nearword/nearword/internal/index/packed"
)

const (
	// BlockSize is the number of documents in a block of a long list.
	BlockSize = 128

	maxShort  = 32 // up to here, varints are smaller than a bitmap and its blocks
	entrySize = 21 // of a block's entry in the block table

	// Slack is how many bytes must follow the last record, so that any packed value
	// can be read with one load.
	Slack = 8
)

// A Buffer is the list of one term in one field, before it is encoded.
type Buffer struct {
	Field int
	Docs  []uint32 // ascending
	Freqs []uint32
	// Gaps holds, for each document in turn, its first position and then the gap
	// to each next. It is empty in a list that keeps no positions.
	Gaps []uint32
}

// Reset empties the buffer for another field, and keeps its memory.
func (b *Buffer) Reset(field int) {
	*b = Buffer{field, b.Docs[:0], b.Freqs[:0], b.Gaps[:0]}
}

// Sum makes b the union of x and y, with their frequencies added and no positions.
func (b *Buffer) Sum(x, y *Buffer) {
	b.Reset(x.Field)
	i := 0
	for j, doc := range y.Docs {
		freq := y.Freqs[j]
		for ; i < len(x.Docs) && x.Docs[i] < doc; i++ {
			b.Docs, b.Freqs = append(b.Docs, x.Docs[i]), append(b.Freqs, x.Freqs[i])
		}
		if i < len(x.Docs) && x.Docs[i] == doc {
			freq += x.Freqs[i]
			i++
		}
		b.Docs, b.Freqs = append(b.Docs, doc), append(b.Freqs, freq)
	}
	b.Docs, b.Freqs = append(b.Docs, x.Docs[i:]...), append(b.Freqs, x.Freqs[i:]...)
}

// An Encoder turns buffers into records. Its zero value is ready to use.
type Encoder struct{ header, body, freqs, gaps, record []byte }

// Append appends to dst the record of one term, whose buffers are in the order
// of their fields. length gives a field's length in a document.
func (e *Encoder) Append(dst []byte, buffers []Buffer, length func(field int, doc uint32) uint32) ([]byte, error) {
	e.header, e.body = e.header[:0], e.body[:0]
	for i := range buffers {
		b, start := &buffers[i], len(e.body)
		e.gaps = e.gaps[:0]
		if len(b.Docs) <= maxShort {
			e.appendShort(b)
		} else {
			e.appendLong(b, length)
		}
		if uint64(len(e.gaps)) > math.MaxUint32 {
			return nil, fmt.Errorf("one word has %b bytes of positions, too many for a segment", len(e.gaps))
		}
		for _, n := range [...]int{b.Field, len(b.Docs), len(e.body) - start, len(e.gaps)} {
			e.header = binary.AppendUvarint(e.header, uint64(n))
		}
		e.body = append(e.body, e.gaps...)
	}
	dst = binary.AppendUvarint(dst, uint64(len(e.header)))
	return append(append(dst, e.header...), e.body...), nil
}

func (e *Encoder) appendShort(b *Buffer) {
	var last uint32
	for i, doc := range b.Docs {
		if gap := uint64(doc-last) << 1; b.Freqs[i] == 1 {
			e.body = binary.AppendUvarint(e.body, gap|1)
		} else {
			e.body = binary.AppendUvarint(binary.AppendUvarint(e.body, gap), uint64(b.Freqs[i]))
		}
		last = doc
	}
	size := (len(b.Gaps)*packed.Width(b.Gaps) + 7) / 8
	e.gaps = appendPacked(e.gaps, b.Gaps, 0, shortWidth(size, len(b.Gaps)))
}

func (e *Encoder) appendLong(b *Buffer, length func(field int, doc uint32) uint32) {
	e.freqs = e.freqs[:0]
	gaps := b.Gaps
	for from := 0; from < len(b.Docs); from += BlockSize {
		to := min(from+BlockSize, len(b.Docs))
		bound, freqs := emptyBound(), b.Freqs[from:to]
		for i, freq := range freqs {
			bound.include(freq, length(b.Field, b.Docs[from+i]))
		}
		for _, n := range [...]uint32{b.Docs[to-1], uint32(len(e.freqs)), uint32(len(e.gaps))} {
			e.body = binary.LittleEndian.AppendUint32(e.body, n)
		}
		own := gaps[:min(sum(freqs), len(gaps))]
		width := uint(packed.Width(own))
		e.body = append(bound.append(e.body), byte(width))
		e.freqs = appendPacked(e.freqs, freqs, 1, freqWidth(bound.maxFreq))
		e.gaps, gaps = appendPacked(e.gaps, own, 0, width), gaps[len(own):]
	}
	e.body = binary.LittleEndian.AppendUint32(e.body, uint32(len(e.freqs)))
	e.body = append(e.body, e.freqs...) // the bitmap that follows is its slack
	e.body = appendBitmap(e.body, b.Docs)
}

func freqWidth(maxFreq uint32) uint { return uint(bits.Len32(maxFreq - 1)) }

// appendPacked appends values, each less base, in so many bits each.
func appendPacked(dst []byte, values []uint32, base uint32, width uint) []byte {
	pending, held := uint64(0), uint(0)
	for _, value := range values {
		pending |= uint64(value-base) << (held & 63)
		if held += width; held >= 32 {
			dst, pending, held = binary.LittleEndian.AppendUint32(dst, uint32(pending)), pending>>32, held-32
		}
	}
	return binary.LittleEndian.AppendUint32(dst, uint32(pending))[:len(dst)+int(held+7)/8]
}
