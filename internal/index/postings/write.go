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

// A Draft is the list of one term in one field, before it is encoded.
type Draft struct {
	Field int
	Docs  []uint32 // ascending
	Freqs []uint32
	// Gaps holds, for each document in turn, its first position and then the gap
	// to each next. It is empty in a list that keeps no positions.
	Gaps []uint32
}

// Reset empties the draft for another field, and keeps its memory.
func (d *Draft) Reset(field int) {
	*d = Draft{field, d.Docs[:0], d.Freqs[:0], d.Gaps[:0]}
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
type Encoder struct{ header, body, freqs, gaps, record []byte }

// Append appends to dst the record of one term, whose drafts are in the order
// of their fields. length gives a field's length in a document.
func (e *Encoder) Append(dst []byte, drafts []Draft, length func(field int, doc uint32) uint32) ([]byte, error) {
	e.header, e.body = e.header[:0], e.body[:0]
	for i := range drafts {
		d, start := &drafts[i], len(e.body)
		e.gaps = e.gaps[:0]
		if len(d.Docs) <= maxShort {
			e.appendShort(d)
		} else {
			e.appendLong(d, length)
		}
		if uint64(len(e.gaps)) > math.MaxUint32 {
			return nil, fmt.Errorf("one word has %d bytes of positions, too many for a segment", len(e.gaps))
		}
		for _, n := range [...]int{d.Field, len(d.Docs), len(e.body) - start, len(e.gaps)} {
			e.header = binary.AppendUvarint(e.header, uint64(n))
		}
		e.body = append(e.body, e.gaps...)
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
	size := (len(d.Gaps)*packed.Width(d.Gaps) + 7) / 8
	e.gaps = appendPacked(e.gaps, d.Gaps, 0, shortWidth(size, len(d.Gaps)))
}

func (e *Encoder) appendLong(d *Draft, length func(field int, doc uint32) uint32) {
	e.freqs = e.freqs[:0]
	gaps := d.Gaps
	for from := 0; from < len(d.Docs); from += BlockSize {
		to := min(from+BlockSize, len(d.Docs))
		bound, freqs := emptyBound(), d.Freqs[from:to]
		for i, freq := range freqs {
			bound.include(freq, length(d.Field, d.Docs[from+i]))
		}
		for _, n := range [...]uint32{d.Docs[to-1], uint32(len(e.freqs)), uint32(len(e.gaps))} {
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
	e.body = appendBitmap(e.body, d.Docs)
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
