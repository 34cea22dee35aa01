package corpus

import (
	"fmt"
	"io"
	"sync/atomic"
)

// The limits on what is packed in one file.
const (
	maxLayers      = 6        // of compression and archives, one inside another
	freeExpansion  = 32 << 20 // bytes that a file may grow to whatever its size
	maxBufferBytes = 256 << 20
)

// A meter counts the bytes that one entry takes from its input, for the
// progress bar, and holds what they expand to within the greatest ratio.
type meter struct {
	progress       *atomic.Int64
	size, maxRatio int64

	taken    int64
	expanded [maxLayers + 1]int64 // at each layer
}

// take counts bytes from the input. Those read twice count once, as far as
// the size tells, so that members which overlap cannot hide their ratio.
func (m *meter) take(n int) error {
	more := int64(n)
	if m.size > 0 {
		more = min(more, m.size-m.taken)
	}
	m.taken += more
	m.progress.Add(more)
	return nil
}

func (m *meter) finish() { m.progress.Add(max(0, m.size-m.taken)) }

// expand returns unpacked, which is at the given layer, under the limits.
func (m *meter) expand(unpacked io.Reader, layer int) (io.Reader, error) {
	if layer > maxLayers {
		return nil, fmt.Errorf("archives and compression are nested deeper than the limit of %d layers", maxLayers)
	}
	return countedReader{unpacked, func(n int) error {
		m.expanded[layer] += int64(n)
		return m.check()
	}}, nil
}

// check fails for good once the entry has grown too much.
func (m *meter) check() error {
	for _, n := range m.expanded {
		if n > freeExpansion && n/m.maxRatio > m.taken {
			return fmt.Errorf("it unpacks to more than the limit of %d times its size; if you trust it, raise the MaxRatio option", m.maxRatio)
		}
	}
	return nil
}

// A countedReader tells count of each read, and fails if count does.
type countedReader struct {
	io.Reader
	count func(n int) error
}

func (c countedReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	if refusal := c.count(n); refusal != nil {
		return 0, refusal
	}
	return n, err
}

// A countedReaderAt is a file on disk, read in any order.
type countedReaderAt struct {
	io.ReaderAt
	meter *meter
}

func (c countedReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.ReaderAt.ReadAt(p, offset)
	_ = c.meter.take(n) // it never fails
	return n, err
}
