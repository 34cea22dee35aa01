package approx

import (
	"encoding/binary"
	"math/bits"
)

// A column is an array of numbers of one width.
type column struct {
	data        []byte // from the column's start to the dictionary's end
	offset      int
	count       uint32
	width, mask uint64
}

// at returns a value that a reader has vouched for.
func (c *column) at(i uint32) uint32 {
	bit := uint64(i) * c.width
	return uint32(binary.LittleEndian.Uint64(c.data[bit/8:bit/8+8]) >> (bit % 8) & c.mask)
}

// newColumn packs values that are no part of a dictionary's bytes.
func newColumn(values []uint32) column {
	width := widthOf(values)
	data := append(appendPacked(nil, values, width), make([]byte, paddingSize)...)
	return column{data: data, count: uint32(len(values)), width: uint64(width), mask: 1<<width - 1}
}

func widthOf(values []uint32) int {
	all := uint32(1)
	for _, v := range values {
		all |= v
	}
	return bits.Len32(all)
}

func appendPacked(data []byte, values []uint32, width int) []byte {
	pending, held := uint64(0), 0
	for _, v := range values {
		pending |= uint64(v) << held
		if held += width; held >= 32 {
			data = binary.LittleEndian.AppendUint32(data, uint32(pending))
			pending, held = pending>>32, held-32
		}
	}
	for ; held > 0; pending, held = pending>>8, held-8 {
		data = append(data, byte(pending))
	}
	return data
}
