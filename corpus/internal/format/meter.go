package format

import (
	"fmt"
	"io"
	"sync/atomic"
)

// The limits on what is packed in one file.
const (
	MaxDepth       = 6        // layers of compression and archives, one inside another
	freeExpansion  = 32 << 20 // bytes that a file may grow to whatever its size
	maxBufferBytes = 256 << 20
)

// A Meter counts the bytes that one file takes from its input, for the progress
// bar, and stops decompression bombs.
//
// A limit on each layer's own ratio would not do, since ratios multiply when archives
// are nested. So the bytes that come out of each layer, summed over all members, are
// compared with the bytes that were read from the input.
type Meter struct {
	progress       *atomic.Int64
	size, maxRatio int64

	taken    int64
	expanded [MaxDepth + 1]int64 // at each layer
}

// NewMeter returns the Meter of a file whose size is 0 if it is unknown. It adds the
// bytes that are read to progress.
func NewMeter(progress *atomic.Int64, size int64, maxRatio int) *Meter {
	return &Meter{progress: progress, size: size, maxRatio: int64(maxRatio)}
}

// take counts bytes from the input. Those read twice count once, as far as
// the size tells, so that members which overlap cannot hide their ratio.
func (m *Meter) take(n int) {
	more := int64(n)
	if m.size > 0 {
		more = min(more, m.size-m.taken)
	}
	m.taken += more
	m.progress.Add(more)
}

// Finish counts the bytes that were not read as progress too.
func (m *Meter) Finish() { m.progress.Add(max(0, m.size-m.taken)) }

// expand returns unpacked, which is at the given depth, under the limits.
func (m *Meter) expand(unpacked io.Reader, depth int) (io.Reader, error) {
	if depth > MaxDepth {
		return nil, fmt.Errorf("archives and compression are nested deeper than the limit of %d layers", MaxDepth)
	}
	return countedReader{unpacked, func(n int) error {
		m.expanded[depth] += int64(n)
		return m.Err()
	}}, nil
}

// Err returns an error once the file has grown too much, and from then on.
func (m *Meter) Err() error {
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
	meter *Meter
}

func (c countedReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.ReaderAt.ReadAt(p, offset)
	c.meter.take(n)
	return n, err
}
