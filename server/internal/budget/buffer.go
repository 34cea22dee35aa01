package budget

import (
	"bytes"
	"io"
)

// The sizes of a buffer's pieces, which double from the first to the largest.
const (
	firstPiece   = 1 << 10
	largestPiece = 64 << 10
)

// A Buffer holds bytes in pieces, so that it grows without copying, and charges
// each piece to a claim before it is made. Once a write has failed, all later ones
// fail too, so a caller may write much and then check Err once.
//
// The zero Buffer is charged to nothing and has no limit.
type Buffer struct {
	claim    *Claim
	limit    int64
	tooLarge error

	pieces [][]byte
	size   int64
	err    error
}

// NewBuffer returns an empty buffer that is charged to a claim.
func NewBuffer(claim *Claim) *Buffer { return &Buffer{claim: claim} }

// Sibling returns an empty buffer that is charged as b is.
func (b *Buffer) Sibling() *Buffer { return NewBuffer(b.claim) }

// Limit makes a write fail with tooLarge if the buffer would hold more than n bytes.
func (b *Buffer) Limit(n int64, tooLarge error) { b.limit, b.tooLarge = n, tooLarge }

// Len returns the number of bytes in the buffer.
func (b *Buffer) Len() int64 { return b.size }

// Err returns the error of the first write that failed.
func (b *Buffer) Err() error { return b.err }

// Last returns the last byte in the buffer, or 0 if it is empty.
func (b *Buffer) Last() byte {
	for i := len(b.pieces) - 1; i >= 0; i-- {
		if piece := b.pieces[i]; len(piece) > 0 {
			return piece[len(piece)-1]
		}
	}
	return 0
}

// Write implements io.Writer.
func (b *Buffer) Write(data []byte) (int, error) { return write(b, data) }

// WriteString implements io.StringWriter.
func (b *Buffer) WriteString(text string) (int, error) { return write(b, text) }

func write[T []byte | string](b *Buffer, data T) (written int, _ error) {
	for written < len(data) && b.err == nil {
		n := copy(b.room(), data[written:])
		b.extend(n)
		written += n
	}
	return written, b.err
}

// ReadFrom reads until io.EOF. It takes memory only as bytes arrive.
func (b *Buffer) ReadFrom(src io.Reader) (read int64, err error) {
	for room := b.room(); b.err == nil && err == nil; {
		var n int
		n, err = src.Read(room)
		b.extend(n)
		if read += int64(n); err == nil {
			room = b.room()
		}
	}
	if b.err != nil || err == io.EOF {
		return read, b.err
	}
	return read, err
}

// room returns the free end of the last piece. It is empty only after a failure.
func (b *Buffer) room() []byte {
	size := firstPiece
	if len(b.pieces) > 0 {
		last := b.pieces[len(b.pieces)-1]
		if len(last) < cap(last) {
			return last[len(last):cap(last)]
		}
		size = min(2*cap(last), largestPiece)
	}
	if b.err == nil && b.claim != nil {
		b.err = b.claim.Grow(int64(size))
	}
	if b.err != nil {
		return nil
	}
	piece := make([]byte, size)
	b.pieces = append(b.pieces, piece[:0])
	return piece
}

// extend takes in n bytes that were put in the room.
func (b *Buffer) extend(n int) {
	if n == 0 {
		return
	}
	last := &b.pieces[len(b.pieces)-1]
	*last = (*last)[:len(*last)+n]
	if b.size += int64(n); b.tooLarge != nil && b.size > b.limit {
		b.err = b.tooLarge
	}
}

// Truncate drops all but the first n bytes.
func (b *Buffer) Truncate(n int64) {
	for b.size > n {
		last := &b.pieces[len(b.pieces)-1]
		if excess := b.size - n; excess < int64(len(*last)) {
			*last, b.size = (*last)[:int64(len(*last))-excess], n
			return
		}
		b.drop(last)
		b.pieces = b.pieces[:len(b.pieces)-1]
	}
}

// WriteTo empties the buffer into w, and gives up each piece once it is written.
func (b *Buffer) WriteTo(w io.Writer) (written int64, _ error) {
	for len(b.pieces) > 0 {
		n, err := w.Write(b.pieces[0])
		if written += int64(n); err != nil {
			return written, err
		}
		b.drop(&b.pieces[0])
		b.pieces = b.pieces[1:]
	}
	return written, nil
}

func (b *Buffer) drop(piece *[]byte) {
	if b.claim != nil {
		b.claim.Shrink(int64(cap(*piece)))
	}
	b.size -= int64(len(*piece))
	*piece = nil
}

// Take empties the buffer into one slice, which stays charged to the claim.
func (b *Buffer) Take() []byte {
	data := bytes.Join(b.pieces, nil)
	b.pieces, b.size = nil, 0
	return data
}
