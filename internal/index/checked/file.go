// Package checked reads and writes files that carry a checksum for each block,
// and verifies a block the first time that it is touched. Opening a file is
// therefore cheap, and a damaged byte is never handed out.
// docs/format.md gives the layout.
package checked

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"sync/atomic"
)

const (
	blockSize  = 4096
	magic      = "NEAR"
	footerSize = 8 + 4 + 4 + len(magic)
)

// Sum returns the CRC-32C of data.
func Sum(data []byte) uint32 { return update(0, data) }

func update(sum uint32, data []byte) uint32 {
	return crc32.Update(sum, crc32.MakeTable(crc32.Castagnoli), data) // the table is made once
}

// A DamageError names a file that does not hold what was written to it.
type DamageError struct {
	File  string
	Cause string
}

func (e *DamageError) Error() string { return fmt.Sprintf("%s is damaged: %s", e.File, e.Cause) }

// Damagef returns a DamageError for the named file.
func Damagef(file, format string, args ...any) error {
	return &DamageError{file, fmt.Sprintf(format, args...)}
}

// A File is the body of a checksummed file. It is safe from many goroutines.
type File struct {
	name     string
	body     []byte
	sums     []byte
	identity uint32
	verified []atomic.Uint64 // a bit for each block
}

// Open reads the footer of the file whose bytes are data.
func Open(name string, data []byte) (*File, error) {
	if len(data) < footerSize {
		return nil, Damagef(name, "it is only %d bytes long", len(data))
	}
	footer := data[len(data)-footerSize:]
	if string(footer[16:]) != magic || Sum(footer[:12]) != binary.LittleEndian.Uint32(footer[12:]) {
		return nil, Damagef(name, "its end is missing or altered")
	}
	size := binary.LittleEndian.Uint64(footer)
	blocks := (size + blockSize - 1) / blockSize
	if size > uint64(len(data)) || size+4*blocks != uint64(len(data)-footerSize) {
		return nil, Damagef(name, "its length is not the one recorded in it")
	}
	return &File{
		name:     name,
		body:     data[:size:size],
		sums:     data[size : len(data)-footerSize],
		identity: binary.LittleEndian.Uint32(footer[8:]),
		verified: make([]atomic.Uint64, (blocks+63)/64),
	}, nil
}

// Name returns the name given to Open.
func (f *File) Name() string { return f.name }

// Identity is a checksum of the whole body, read without touching the body.
func (f *File) Identity() uint32 { return f.identity }

// Body returns the bytes that were written. None is to be trusted before
// Check has passed on it.
func (f *File) Body() []byte { return f.body }

// Check vouches for Body()[offset:offset+length].
func (f *File) Check(offset, length int) error {
	if offset < 0 || length < 0 || length > len(f.body)-offset {
		return Damagef(f.name, "it refers to bytes that it does not have")
	}
	for block, end := uint(offset)/blockSize, uint(offset+length); block*blockSize < end; block++ {
		if f.verified[block/64].Load()>>(block%64)&1 == 0 {
			if err := f.verify(int(block)); err != nil {
				return err
			}
		}
	}
	return nil
}

// Unverified returns the same file as if it had just been opened.
func (f *File) Unverified() *File {
	fresh := *f
	fresh.verified = make([]atomic.Uint64, len(f.verified))
	return &fresh
}

// CheckAll reads the whole file afresh, whatever was verified before. A block
// that has gone bad is refused by Check from then on.
func (f *File) CheckAll() (first error) {
	for block := range len(f.sums) / 4 {
		if err := f.verify(block); first == nil {
			first = err
		}
	}
	if first == nil && Sum(f.sums) != f.identity {
		return Damagef(f.name, "its checksums belong to another file")
	}
	return first
}

func (f *File) verify(block int) error {
	from, to := block*blockSize, min((block+1)*blockSize, len(f.body))
	if Sum(f.body[from:to]) != binary.LittleEndian.Uint32(f.sums[4*block:]) {
		f.verified[block/64].And(^(1 << (block % 64)))
		return Damagef(f.name, "bytes %d to %d do not match their checksum", from, to-1)
	}
	f.verified[block/64].Or(1 << (block % 64))
	return nil
}
