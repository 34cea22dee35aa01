package docstore

import (
	"bytes"
	"encoding/binary"
	"iter"

	"github.com/nearword/nearword/internal/checked"
)

// Each frame is stored behind a header of its own: a checksum of the rest, its
// first document and its size. Searches ignore the header. It lets documents be
// rescued from a file that has lost its end, its tables or other frames.
const (
	headerSize = 12
	frameMagic = "\x28\xb5\x2f\xfd"
)

func appendRecord(dst []byte, first uint32, block Block) []byte {
	start := len(dst)
	for _, n := range [...]uint32{0, first, uint32(len(block.Data))} {
		dst = binary.LittleEndian.AppendUint32(dst, n)
	}
	dst = append(dst, block.Data...)
	binary.LittleEndian.PutUint32(dst[start:], checked.Sum(dst[start+4:]))
	return dst
}

// Rescue yields, with its number, each intact document of the store that data
// starts with, however damaged the rest. A document is valid until the next.
func Rescue(data []byte) iter.Seq2[uint32, []byte] {
	return func(yield func(uint32, []byte) bool) {
		var reader Reader
		defer reader.Release()
		next := uint32(0)
		for rest := data; len(rest) > headerSize; {
			skip := bytes.Index(rest[headerSize:], []byte(frameMagic))
			if skip < 0 {
				return
			}
			rest = rest[skip:]
			first, size := binary.LittleEndian.Uint32(rest[4:]), uint64(binary.LittleEndian.Uint32(rest[8:]))
			if first < next || size > uint64(len(rest)-headerSize) ||
				checked.Sum(rest[4:headerSize+size]) != binary.LittleEndian.Uint32(rest) {
				rest = rest[1:]
				continue
			}
			docs, _ := reader.Decode(Block{Data: rest[headerSize:][:size]})
			for i, doc := range docs {
				if !yield(first+uint32(i), doc) {
					return
				}
			}
			rest, next = rest[headerSize+size:], first+uint32(len(docs))
		}
	}
}
