package postings

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
)

// Validate loads the list and checks that it is well formed, for a segment of so
// many documents. The other methods trust a list whose checksums match, because
// they run for every posting; on a list that passes here, none of them can panic.
func (l *List) Validate(docs int) error {
	if err := l.Load(); err != nil {
		return err
	}
	if err := l.region.Check(l.start+l.size, l.gapsSize+Slack); err != nil {
		return err
	}
	if l.short() && l.validShort(docs) || !l.short() && l.validLong(docs) {
		return nil
	}
	return l.region.Malformed()
}

func (l *List) validShort(limit int) bool {
	data := l.data
	next := func() (value uint64, ok bool) {
		value, n := binary.Uvarint(data)
		data = data[max(n, 0):]
		return value, n > 0 && value <= 2*math.MaxUint32
	}
	var doc, occurrences uint64
	for i := range l.Count {
		gap, ok := next()
		freq := uint64(1)
		if ok && gap&1 == 0 {
			freq, ok = next()
		}
		doc, occurrences = doc+gap>>1, occurrences+freq
		if !ok || freq == 0 || i > 0 && gap>>1 == 0 || doc >= uint64(limit) {
			return false
		}
	}
	return l.Count > 0 && len(data) == 0 && occurrences <= math.MaxUint32
}

func (l *List) validLong(limit int) bool {
	docs, ok := l.bitmap.documents(l.Count)
	if !ok || uint64(docs[len(docs)-1]) >= uint64(limit) {
		return false
	}
	for block := range l.Blocks() {
		end := min((block+1)*BlockSize, l.Count)
		if l.entry(block).lastDoc() != docs[end-1] || !l.validBlock(block, end-block*BlockSize) {
			return false
		}
	}
	return true
}

// validBlock checks that the frequencies and positions of a block of so many
// documents lie within the list.
func (l *List) validBlock(block, count int) bool {
	e := l.entry(block)
	if uint64(e.freqsAt())+uint64(count)*uint64(freqWidth(e.maxFreq()))/8+Slack > uint64(len(l.freqs)) {
		return false
	}
	var (
		freqs       [BlockSize]uint32
		occurrences uint64
	)
	data, width, _ := l.blockFreqs(block)
	unpackFreqs(freqs[:count], data, width)
	for _, freq := range freqs[:count] {
		if freq == 0 || freq > e.maxFreq() {
			return false
		}
		occurrences += uint64(freq)
	}
	from, to := l.gapsOf(block)
	return 0 <= from && from <= to && to <= l.gapsSize && e.gapWidth() <= 32 &&
		occurrences <= math.MaxUint32 && occurrences*uint64(e.gapWidth()) <= 8*uint64(to-from)
}

// documents decodes a bitmap that should have count documents, trusting none of
// it. It is well formed if they ascend, and encoding them gives the same bytes.
func (b bitmap) documents(count int) (docs []uint32, ok bool) {
	if len(b) < 8 || uint(b.containers()) > uint(len(b)/8-1) {
		return nil, false
	}
	for i := 0; i < b.containers() && len(docs) <= count; i++ {
		size := 2 * min(uint64(binary.LittleEndian.Uint16(b[10+4*i:]))+1, maxArray)
		if start := binary.LittleEndian.Uint32(b[8+4*b.containers()+4*i:]); uint64(start)+size > uint64(len(b)) {
			return nil, false
		}
		c := b.container(i)
		docs = c.appendDocs(docs)
	}
	for i := 1; i < len(docs); i++ {
		if docs[i] <= docs[i-1] {
			return nil, false
		}
	}
	return docs, len(docs) == count && bytes.Equal(appendBitmap(nil, docs), b)
}

func (c *container) appendDocs(dst []uint32) []uint32 {
	if c.count <= maxArray {
		for i := range c.count {
			dst = append(dst, c.base|c.at(i))
		}
		return dst
	}
	for i := range len(c.data) / 8 {
		for word := c.word(i); word != 0; word &= word - 1 {
			dst = append(dst, c.base|uint32(64*i+bits.TrailingZeros64(word)))
		}
	}
	return dst
}
