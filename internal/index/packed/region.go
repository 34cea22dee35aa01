// Package packed holds the four shapes that a segment is made of, each read
// in place: a sequence of parts, an array and a table of bit-packed integers, and
// a list of strings. docs/format.md gives their layouts.
package packed

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

// A Guard vouches for a range of bytes before they are read, and refuses a
// range that is out of bounds.
type Guard interface {
	Check(offset, length int) error
}

// A Region is a run of bytes that can only be read through their Guard.
type Region struct {
	data   []byte
	offset int // of data, as the guard counts
	guard  Guard
}

// NewRegion returns the region of all of data. The guard may be nil.
func NewRegion(data []byte, guard Guard) Region { return Region{data: data, guard: guard} }

// GuardedBy returns the same region under another guard of the same bytes.
func (r Region) GuardedBy(guard Guard) Region { return Region{r.data, r.offset, guard} }

// Len returns the region's size in bytes.
func (r Region) Len() int { return len(r.data) }

// Unchecked returns the region's bytes, for a reader that calls Check itself.
func (r Region) Unchecked() []byte { return r.data }

// Check makes a Region the Guard of its own bytes.
func (r Region) Check(offset, length int) error {
	if offset < 0 || length < 0 || length > len(r.data)-offset {
		return r.Malformed()
	}
	if r.guard == nil {
		return nil
	}
	return r.guard.Check(r.offset+offset, length)
}

// Slice returns length bytes from offset.
func (r Region) Slice(offset, length int) ([]byte, error) {
	if err := r.Check(offset, length); err != nil {
		return nil, err
	}
	return r.data[offset : offset+length : offset+length], nil
}

// Malformed returns the error for a region whose content contradicts itself.
// The guard words it, since it knows the file.
func (r Region) Malformed() error {
	if r.guard != nil {
		if err := r.guard.Check(-1, 0); err != nil {
			return err
		}
	}
	return errors.New("the data refers to bytes that it does not have")
}

// Part returns the ith of the parts that a PartWriter wrote to the region.
func (r Region) Part(i int) (Region, error) {
	// The ends are listed backwards, so that no count is needed to find one.
	ends, err := r.Slice(len(r.data)-8*(i+1), 8*min(i+1, 2))
	if err != nil {
		return Region{}, err
	}
	from, to := uint64(0), binary.LittleEndian.Uint64(ends)
	if i > 0 {
		from = aligned(binary.LittleEndian.Uint64(ends[8:]))
	}
	if from > to || to > uint64(len(r.data)) {
		return Region{}, r.Malformed()
	}
	return Region{r.data[from:to:to], r.offset + int(from), r.guard}, nil
}

// Table opens the ith part as a Table with the given number of columns.
func (r Region) Table(i, columns int) (Table, error) {
	part, err := r.Part(i)
	if err != nil {
		return Table{}, err
	}
	return openTable(part, columns)
}

// Ints opens the ith part as Ints, and verifies all of it.
func (r Region) Ints(i int) (Ints, error) {
	part, err := r.Part(i)
	if err != nil {
		return Ints{}, err
	}
	return openInts(part)
}

// Strings opens the ith part as Strings.
func (r Region) Strings(i int) (Strings, error) {
	part, err := r.Part(i)
	if err != nil {
		return Strings{}, err
	}
	return openStrings(part)
}

func aligned(offset uint64) uint64 { return (offset + 7) &^ 7 }

// A PartWriter streams a sequence of parts, each at a multiple of 8 bytes.
// After a failed write it writes nothing more, and Close reports the failure.
type PartWriter struct {
	dst  io.Writer
	size uint64
	ends []uint64
	err  error
}

// NewPartWriter returns a PartWriter whose first part is open.
func NewPartWriter(dst io.Writer) *PartWriter { return &PartWriter{dst: dst} }

// Write adds to the open part.
func (w *PartWriter) Write(p []byte) (n int, err error) {
	if w.err == nil {
		n, w.err = w.dst.Write(p)
		w.size += uint64(n)
	}
	return n, w.err
}

// End adds last to the open part, ends it and opens the next.
func (w *PartWriter) End(last []byte) {
	_, _ = w.Write(last)
	w.ends = append(w.ends, w.size)
	_, _ = w.Write(make([]byte, aligned(w.size)-w.size))
}

// Close writes the list of the parts that were ended.
func (w *PartWriter) Close() error {
	list := make([]byte, 0, 8*len(w.ends))
	for i := len(w.ends) - 1; i >= 0; i-- {
		list = binary.LittleEndian.AppendUint64(list, w.ends[i])
	}
	_, err := w.Write(list)
	return err
}

// Join returns parts as a PartWriter would write them.
func Join(parts ...[]byte) []byte {
	size := 0
	for _, part := range parts {
		size += len(part) + 16
	}
	out := bytes.NewBuffer(make([]byte, 0, size))
	w := NewPartWriter(out)
	for _, part := range parts {
		w.End(part)
	}
	_ = w.Close() // a buffer cannot fail
	return out.Bytes()
}
