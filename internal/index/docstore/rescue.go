package docstore

import (
	"bytes"
	"encoding/binary"
	"iter"

	"github.com/nearword/nearword/internal/index/checked"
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
		next := uint32(0) // no document comes twice, whatever a frame's content looks like
		for first, frame := range intactFrames(data) {
			if first < next {
				continue
			}
			docs, _ := reader.Decode(Block{Data: frame})
			for i, doc := range docs {
				if !yield(first+uint32(i), doc) {
					return
				}
			}
			next = first + uint32(len(docs))
		}
	}
}

// intactFrames yields each frame that matches its header, with its first document.
func intactFrames(data []byte) iter.Seq2[uint32, []byte] {
	return func(yield func(uint32, []byte) bool) {
		for rest := data; len(rest) > headerSize; {
			skip := bytes.Index(rest[headerSize:], []byte(frameMagic))
			if skip < 0 {
				return
			}
			rest = rest[skip:]
			sum, first := binary.LittleEndian.Uint32(rest), binary.LittleEndian.Uint32(rest[4:])
			end := headerSize + uint64(binary.LittleEndian.Uint32(rest[8:]))
			if end > uint64(len(rest)) || checked.Sum(rest[4:end]) != sum {
				rest = rest[1:]
				continue
			}
			if !yield(first, rest[headerSize:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}
