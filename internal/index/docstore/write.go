// Package docstore keeps a segment's documents as they were given, compressed
// in blocks that are small enough to fetch one document quickly.
// docs/format.md gives the layout.
package docstore

import (
	"bytes"
	"io"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/nearword/nearword/internal/index/packed"
)

// blockSize is the size at which a block is closed. On English prose, 4 KiB
// blocks are a tenth larger than 16 KiB ones and decode in under half the time.
// A shared dictionary would win most of that back, but merges could not copy
// blocks, and damage to the dictionary would lose every document.
const blockSize = 4096

// A Block is some consecutive documents, a line each, as one zstd frame.
type Block struct {
	Docs int
	Data []byte
}

// A Packer gathers documents into blocks. Its zero value is ready to use.
type Packer struct {
	lines  []byte
	docs   int
	frame  []byte
	blocks []Block
}

// Add adds a document, which holds no line break.
func (p *Packer) Add(doc []byte) {
	if len(doc) >= blockSize {
		p.endBlock() // or its small neighbours would be slow to fetch
	}
	p.lines, p.docs = append(append(p.lines, doc...), '\n'), p.docs+1
	if len(p.lines) >= blockSize {
		p.endBlock()
	}
}

// Take returns the blocks that were completed since the last call. With all,
// it completes the last block first.
func (p *Packer) Take(all bool) []Block {
	if all {
		p.endBlock()
	}
	blocks := p.blocks
	p.blocks = nil
	return blocks
}

func (p *Packer) endBlock() {
	if p.docs == 0 {
		return
	}
	encoder := encoders.Get().(*zstd.Encoder)
	defer encoders.Put(encoder)
	p.frame = encoder.EncodeAll(p.lines, p.frame[:0])
	p.blocks = append(p.blocks, Block{p.docs, bytes.Clone(p.frame)})
	p.lines, p.docs = p.lines[:0], 0
}

// An encoder's tables take longer to make than a small commit takes to compress.
var encoders = sync.Pool{New: func() any {
	e, _ := zstd.NewWriter(nil, // it fails only on invalid options
		zstd.WithEncoderLevel(zstd.SpeedDefault), zstd.WithEncoderConcurrency(1),
		zstd.WithWindowSize(1<<17), zstd.WithEncoderCRC(false))
	return e
}}

// A Writer streams blocks into a store.
type Writer struct {
	parts  *packed.PartWriter
	rows   [][columnCount]int
	next   [columnCount]int
	record []byte
}

// NewWriter starts a store in dst.
func NewWriter(dst io.Writer) *Writer { return &Writer{parts: packed.NewPartWriter(dst)} }

// Write adds blocks to the store.
func (w *Writer) Write(blocks ...Block) error {
	for _, block := range blocks {
		w.record = appendRecord(w.record[:0], uint32(w.next[columnFirst]), block)
		if _, err := w.parts.Write(w.record); err != nil {
			return err
		}
		w.rows = append(w.rows, w.next)
		w.next[columnFirst] += block.Docs
		w.next[columnOffset] += len(w.record)
	}
	return nil
}

// Close ends the store.
func (w *Writer) Close() error {
	rows := append(w.rows, w.next)
	w.parts.End(nil)
	w.parts.End(packed.EncodeTable(len(rows), columnCount, func(i int, row []int) { copy(row, rows[i][:]) }))
	return w.parts.Close()
}
