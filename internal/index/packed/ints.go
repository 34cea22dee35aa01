package packed

import (
	"encoding/binary"
	"math/bits"
)

const (
	// slack follows the last cell of Ints or a Table, so that any cell can be
	// read with one 8-byte load.
	slack = 8

	intsHeader = 4 + 1
)

// Put sets the bits of value in data, from the given bit on. Eight bytes must
// be there to hold them.
func Put(data []byte, bit int, value uint64) {
	word := data[bit/8:]
	binary.LittleEndian.PutUint64(word, binary.LittleEndian.Uint64(word)|value<<(bit%8))
}

// Get returns the bits of data that start at the given bit and fall under mask.
func Get(data []byte, bit uint, mask uint64) uint64 {
	return binary.LittleEndian.Uint64(data[bit/8:]) >> (bit % 8) & mask
}

// Width returns how many bits the greatest of values needs.
func Width(values []uint32) int {
	var all uint32
	for _, value := range values {
		all |= value
	}
	return bits.Len32(all)
}

// EncodeInts packs values, each in as few bits as the greatest needs.
func EncodeInts(values []uint32) []byte {
	width := Width(values)
	out := make([]byte, intsHeader+(len(values)*width+7)/8+slack)
	binary.LittleEndian.PutUint32(out, uint32(len(values)))
	out[4] = byte(width)
	for i, value := range values {
		Put(out[intsHeader:], i*width, uint64(value))
	}
	return out
}

// Ints is an array of integers. It is verified whole when it is opened, so that
// reading it takes one load and cannot fail.
type Ints struct {
	cells []byte
	count int
	width uint
	mask  uint64
}

func openInts(region Region) (Ints, error) {
	data, err := region.Slice(0, max(region.Len(), intsHeader))
	if err != nil {
		return Ints{}, err
	}
	count, width := int(binary.LittleEndian.Uint32(data)), int(data[4])
	if width > 32 || intsHeader+(count*width+7)/8+slack != len(data) {
		return Ints{}, region.Malformed()
	}
	return Ints{data[intsHeader:], count, uint(width), 1<<width - 1}, nil
}

// Len returns the number of values.
func (a *Ints) Len() int { return a.count }

// At returns the ith value.
func (a *Ints) At(i int) uint32 { return uint32(Get(a.cells, uint(i)*a.width, a.mask)) }

// Search returns the first index whose value is at least target, in an array
// that is sorted, or Len if there is none.
func (a *Ints) Search(target uint32) int {
	low, high := 0, a.count
	for low < high {
		mid := (low + high) / 2
		if a.At(mid) < target {
			low = mid + 1
		} else {
			high = mid
		}
	}
	return low
}
