package docstore

import (
	"bytes"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/packed"
)

// The parts of a store.
const (
	partFrames = iota
	partTable  // a row for each block, then one for the end
)

// The columns of the block table.
const (
	columnFirst  = iota // the block's first document
	columnOffset        // where it starts in partFrames
	columnCount
)

// A Store is the documents of one segment. It is safe from many goroutines.
type Store struct {
	frames packed.Region
	table  packed.Table
}

// Open reads the store that a Writer wrote to region.
func Open(region packed.Region) (Store, error) {
	frames, err := region.Part(partFrames)
	if err != nil {
		return Store{}, err
	}
	table, err := region.Table(partTable, columnCount)
	return Store{frames, table}, err
}

// Blocks returns the number of blocks.
func (s *Store) Blocks() int { return s.table.Len() - 1 }

// Block returns the ith block, still compressed, and its first document.
func (s *Store) Block(i int) (block Block, first uint32, err error) {
	row, err := s.table.Row(i)
	if err != nil {
		return Block{}, 0, err
	}
	firstDoc, endDoc := row.Range(columnFirst)
	from, to := row.Range(columnOffset)
	data, err := s.frames.Slice(from+headerSize, to-from-headerSize)
	return Block{endDoc - firstDoc, data}, uint32(firstDoc), err
}

// A Reader fetches documents, and keeps the last block that it decoded so that
// reading in order is cheap. Its zero value is ready to use; Release it after.
type Reader struct {
	decoder *decoder
	store   *Store
	first   uint32
	docs    [][]byte
}

// Document returns a document of store, which is valid until the next call.
func (r *Reader) Document(store *Store, doc uint32) ([]byte, error) {
	if store == r.store && doc-r.first < uint32(len(r.docs)) {
		return r.docs[doc-r.first], nil
	}
	after, err := packed.Search(1, store.Blocks(), store.table.Row, func(row packed.Row) bool {
		return row.Get(columnFirst) > int(doc)
	})
	if err != nil {
		return nil, err
	}
	block, first, err := store.Block(after - 1)
	if err != nil {
		return nil, err
	}
	if _, ok := r.Decode(block); !ok || doc-first >= uint32(block.Docs) {
		return nil, store.frames.Malformed()
	}
	r.store, r.first = store, first
	return r.docs[doc-first], nil
}

// Decode returns the documents of a block, which are valid until the next call,
// and whether the block was sound.
func (r *Reader) Decode(block Block) (docs [][]byte, ok bool) {
	if r.decoder == nil {
		r.decoder = decoders.Get().(*decoder)
		r.docs = r.decoder.docs
	}
	r.store, r.docs = nil, r.docs[:0]
	lines, err := r.decoder.zstd.DecodeAll(block.Data, r.decoder.lines[:0])
	r.decoder.lines = lines
	for line := range bytes.Lines(lines) {
		r.docs = append(r.docs, line[:len(line)-1])
	}
	return r.docs, err == nil && len(r.docs) == block.Docs
}

// Release gives up the reader's memory for others to use.
func (r *Reader) Release() {
	if r.decoder != nil && cap(r.decoder.lines) <= 1<<20 {
		r.decoder.docs = r.docs
		decoders.Put(r.decoder)
	}
	*r = Reader{}
}

type decoder struct {
	zstd  *zstd.Decoder
	lines []byte
	docs  [][]byte
}

var decoders = sync.Pool{New: func() any {
	d, _ := zstd.NewReader(nil, // it fails only on invalid options
		zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(4*document.MaxBytes))
	return &decoder{zstd: d, lines: make([]byte, 0, 4*blockSize)}
}}
