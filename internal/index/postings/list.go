package postings

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/nearword/nearword/internal/index/packed"
)

// A List is the postings of one term in one field. Field and Count are known
// at once; everything else needs a call to Load first.
type List struct {
	Field int
	Count int

	region                *packed.Region
	start, size, gapsSize int
	data                  []byte // a short list's varints, or a long list's block table
	freqs                 []byte
	bitmap                bitmap
}

// Read appends the lists of the record at offset, in the order of their fields.
func Read(dst []List, region *packed.Region, offset int) ([]List, error) {
	lead, err := region.Slice(offset, min(binary.MaxVarintLen32, region.Len()-offset))
	if err != nil {
		return nil, err
	}
	size, n := binary.Uvarint(lead)
	if n <= 0 {
		return nil, region.Malformed()
	}
	header, err := region.Slice(offset+n, int(size))
	if err != nil {
		return nil, err
	}
	for start := offset + n + len(header); len(header) > 0; {
		var cells [4]int
		for i := range cells {
			cell, n := uvarint(header)
			if n <= 0 || cell > math.MaxUint32 {
				return nil, region.Malformed()
			}
			cells[i], header = int(cell), header[n:]
		}
		dst = append(dst, List{Field: cells[0], Count: cells[1], region: region, start: start, size: cells[2], gapsSize: cells[3]})
		start += cells[2] + cells[3]
	}
	return dst, nil
}

// List returns a buffer as a loaded list, so that matches worked out during a search
// can be treated like stored ones. take gives it zeroed memory.
func (e *Encoder) List(buffer Buffer, length func(doc uint32) uint32, take func(size int) []byte) (_ List, err error) {
	if e.record, err = e.Append(e.record[:0], []Buffer{buffer}, func(_ int, doc uint32) uint32 { return length(doc) }); err != nil {
		return List{}, err
	}
	record := take(len(e.record) + Slack)
	copy(record, e.record)
	region := packed.NewRegion(record, nil)
	lists, err := Read(make([]List, 0, 1), &region, 0)
	if err != nil {
		return List{}, err
	}
	err = lists[0].Load()
	return lists[0], err
}

// Load verifies the list's documents and frequencies, and makes them readable.
func (l *List) Load() (err error) {
	if l.data != nil {
		return nil
	}
	data, err := l.region.Slice(l.start, l.size)
	if err != nil || l.short() {
		l.data = data
		return err
	}
	table := l.Blocks() * entrySize
	if table < 0 || table+4 > len(data) {
		return l.region.Malformed()
	}
	freqs, freqsSize := data[table+4:], binary.LittleEndian.Uint32(data[table:])
	if uint64(freqsSize) > uint64(len(freqs)) {
		return l.region.Malformed()
	}
	l.data, l.freqs, l.bitmap = data[:table], freqs, freqs[freqsSize:]
	return nil
}

func (l *List) short() bool { return l.Count <= maxShort }

// Blocks returns the number of blocks. A short list is one block.
func (l *List) Blocks() int { return (l.Count + BlockSize - 1) / BlockSize }

// An entry is a block's row in the block table.
type entry []byte

func (l *List) entry(block int) entry { return entry(l.data[block*entrySize:][:entrySize]) }

func (e entry) lastDoc() uint32 { return binary.LittleEndian.Uint32(e) }
func (e entry) freqsAt() uint32 { return binary.LittleEndian.Uint32(e[4:]) }
func (e entry) gapsAt() int     { return int(binary.LittleEndian.Uint32(e[8:])) }
func (e entry) maxFreq() uint32 { return binary.LittleEndian.Uint32(e[12:]) }
func (e entry) gapWidth() uint  { return uint(e[20]) }

// BlockBound returns the bound of one block.
func (l *List) BlockBound(block int) (bound Bound) {
	if !l.short() {
		return readBound(l.entry(block)[12:])
	}
	for r := (shortReader{data: l.data}); r.next(); { // a short list stores none
		bound.maxFreq = max(bound.maxFreq, r.freq)
	}
	return bound
}

// A Block holds the decoded documents of one block with their frequencies.
type Block struct {
	docs, freqs [BlockSize]uint32
}

// Decode reads one block into buf.
func (l *List) Decode(block int, buf *Block) (docs, freqs []uint32) {
	n := min(BlockSize, l.Count-block*BlockSize)
	docs, freqs = buf.docs[:n], buf.freqs[:n]
	if l.short() {
		for i, r := 0, (shortReader{data: l.data}); r.next(); i++ {
			docs[i], freqs[i] = r.doc, r.freq
		}
		return docs, freqs
	}
	first := uint32(0)
	if block > 0 {
		first = l.entry(block-1).lastDoc() + 1
	}
	l.bitmap.fill(docs, block*BlockSize, first)
	data, width, _ := l.blockFreqs(block)
	unpackFreqs(freqs, data, width)
	return docs, freqs
}

// DecodeCompetitive is Decode, but may leave out documents whose frequency is below
// fixed + perWord × length. The block's bound has the least length among documents
// with the word once, and twice. If even that length asks for a higher frequency, all
// such documents are skipped, and they are often most of the block.
func (l *List) DecodeCompetitive(block int, buf *Block, fixed, perWord float64) (docs, freqs []uint32) {
	docs, freqs = l.Decode(block, buf)
	if l.short() {
		return docs, freqs
	}
	short := l.BlockBound(block).fallsShort(fixed, perWord)
	if short == 0 {
		return docs, freqs
	}
	kept := uint(0)
	for i, freq := range freqs {
		buf.docs[kept%BlockSize], buf.freqs[kept%BlockSize] = docs[i], freq
		kept += uint((short - freq) >> 31) // 1 if freq is greater, which spares a branch
	}
	return docs[:kept], freqs[:kept]
}

func unpackFreqs(freqs []uint32, data []byte, width uint) {
	perLoad, mask := int(loads[width].values), uint64(1)<<width-1
	for from := 0; from < len(freqs); from += perLoad {
		word, some := packed.Get(data, uint(from)*width, math.MaxUint64), freqs[from:min(from+perLoad, len(freqs))]
		for i := range some {
			some[i], word = uint32(word&mask)+1, word>>(width&63)
		}
	}
}

func (l *List) blockFreqs(block int) (data []byte, width uint, mask uint64) {
	e := l.entry(block)
	width = freqWidth(e.maxFreq())
	return l.freqs[e.freqsAt():], width, 1<<width - 1
}

// AppendDocs appends all of the list's documents.
func (l *List) AppendDocs(dst []uint32) []uint32 {
	if l.short() {
		for r := (shortReader{data: l.data}); r.next(); {
			dst = append(dst, r.doc)
		}
		return dst
	}
	start := len(dst)
	dst = slices.Grow(dst, l.Count)[:start+l.Count]
	l.bitmap.fill(dst[start:], 0, 0)
	return dst
}

// Mark sets the bit of each of the list's documents in set.
func (l *List) Mark(set []uint64) {
	if !l.short() {
		l.bitmap.mark(set)
		return
	}
	for r := (shortReader{data: l.data}); r.next(); {
		set[r.doc/64] |= 1 << (r.doc % 64)
	}
}

// A shortReader steps through a short list.
type shortReader struct {
	data      []byte
	doc, freq uint32
}

func (r *shortReader) next() bool {
	gap, n := uvarint(r.data)
	if n <= 0 {
		return false
	}
	r.doc, r.freq, r.data = r.doc+uint32(gap>>1), 1, r.data[n:]
	if gap&1 == 0 {
		freq, n := binary.Uvarint(r.data)
		r.freq, r.data = uint32(freq), r.data[n:]
	}
	return true
}

// uvarint is binary.Uvarint, quicker for the sizes that gaps mostly have.
func uvarint(data []byte) (value uint64, size int) {
	if len(data) > 1 && data[0]&data[1] < 0x80 { // one byte or two, without a branch on which
		more := uint64(data[0] >> 7)
		return uint64(data[0]&0x7f) | uint64(data[1])<<7*more, 1 + int(more)
	}
	return binary.Uvarint(data)
}
