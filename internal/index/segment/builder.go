package segment

import (
	"bytes"
	"context"
	"errors"
	"io"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/docstore"
)

// chunkSize is the amount of JSON that a worker takes at a time.
const chunkSize = 256 << 10

// A Builder collects documents in memory and writes them as one segment. Its
// methods are for one goroutine; the analysis runs on others meanwhile. The
// bytes that it writes do not depend on the number of threads.
type Builder struct {
	analyzer  *analysis.Analyzer
	analysis  string // its version
	workers   workerPool
	lexicon   lexicon
	inverters []*inverter // one for each worker
	working   sync.WaitGroup

	mu        sync.Mutex
	footprint footprint    // of the chunks that are done
	size      atomic.Int64 // its peak
	failure   error        // a worker's panic, after which the builder is of no use

	docs   uint32
	open   *chunk
	chunks []*chunk // those handed to workers
	own    [ownColumns]column.Builder
	latest []uint32 // for each distinct id, the last document that has it
}

// A chunk is some consecutive documents: first as given, then inverted.
type chunk struct {
	first    uint32
	json     []byte     // a line each
	unlisted []Unlisted // for each document

	inverter *inverter
	blocks   []docstore.Block
	runs     []run
	tokens   []byte
}

// Unlisted says which fields of a document only name it, so that their words are
// not indexed.
type Unlisted struct {
	IDField string
	Address bool // document.AddressField
}

func (u Unlisted) has(field []byte) bool {
	return u.IDField != "" && string(field) == u.IDField || u.Address && string(field) == document.AddressField
}

// NewBuilder returns an empty Builder that uses up to threads goroutines. The segment
// will state version as that of its analysis.
func NewBuilder(analyzer *analysis.Analyzer, version string, threads int) *Builder {
	return &Builder{analyzer: analyzer, analysis: version, workers: newWorkerPool(threads), inverters: make([]*inverter, threads), open: &chunk{}}
}

// Docs returns the number of documents added.
func (b *Builder) Docs() int { return int(b.docs) }

// Size estimates the memory that the builder holds, and that writing it takes.
func (b *Builder) Size() int {
	size := int(b.size.Load()) + len(b.open.json) + 4*cap(b.latest)
	for own := range ownColumns {
		size += b.own[own].Size()
	}
	return size
}

// Add copies a document whose JSON has passed document.Clean, and returns its
// number.
func (b *Builder) Add(doc document.Document, unlisted Unlisted) uint32 {
	n := b.docs
	b.docs++
	if id := b.own[ownIDs].Add(n, []byte(doc.ID)); int(id) < len(b.latest) {
		b.latest[id] = n
	} else {
		b.latest = append(b.latest, n)
	}
	if doc.Page != "" {
		b.own[ownPages].Add(n, []byte(doc.Page))
	}
	if doc.Source != "" {
		b.own[ownSources].Add(n, []byte(SourceValue(doc.Source, doc.Fingerprint)))
	}
	b.open.json = append(append(b.open.json, doc.JSON...), '\n')
	b.open.unlisted = append(b.open.unlisted, unlisted)
	if len(b.open.json) >= chunkSize {
		b.dispatch()
	}
	return n
}

// dispatch hands the open chunk to a worker, as soon as one is idle.
func (b *Builder) dispatch() {
	c, worker := b.open, <-b.workers
	if b.inverters[worker] == nil {
		b.inverters[worker] = &inverter{analyzer: b.analyzer, lexicon: &b.lexicon}
		b.grow(footprint{working: workerCost})
	}
	c.inverter = b.inverters[worker]
	b.chunks, b.open = append(b.chunks, c), &chunk{first: b.docs, json: c.inverter.spare[:0]}
	b.working.Go(func() {
		err := bug.Catch(func() error {
			b.grow(c.inverter.invert(c))
			return nil
		})
		b.mu.Lock()
		if b.failure == nil {
			b.failure = err
		}
		b.mu.Unlock()
		b.workers <- worker
	})
}

// finishChunks returns when every chunk that was handed to a worker is inverted.
func (b *Builder) finishChunks() error {
	b.working.Wait()
	return b.failure
}

func (b *Builder) grow(more footprint) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.footprint.add(more)
	b.size.Store(int64(b.footprint.peak()))
}

// Find returns the last document that was added with the given id.
func (b *Builder) Find(id string) (doc uint32, ok bool) {
	n, ok := b.own[ownIDs].Find([]byte(id))
	if !ok {
		return 0, false
	}
	return b.latest[n], true
}

// HasPage reports whether a section of the given page was added.
func (b *Builder) HasPage(page string) bool {
	_, ok := b.own[ownPages].Find([]byte(page))
	return ok
}

// Document returns a copy of a document that was added.
func (b *Builder) Document(n uint32) (document.Document, error) {
	data, err := b.json(n)
	source, fingerprint := SplitSourceValue(b.own[ownSources].First(n))
	return document.Document{
		ID: b.own[ownIDs].First(n), JSON: data, Page: b.own[ownPages].First(n),
		Source: source, Fingerprint: fingerprint,
	}, err
}

func (b *Builder) json(doc uint32) ([]byte, error) {
	if doc >= b.open.first {
		rest := b.open.json
		for range doc - b.open.first {
			rest = rest[bytes.IndexByte(rest, '\n')+1:]
		}
		return bytes.Clone(rest[:bytes.IndexByte(rest, '\n')]), nil
	}
	if err := b.finishChunks(); err != nil {
		return nil, err
	}
	c := b.chunks[sort.Search(len(b.chunks), func(i int) bool { return b.chunks[i].first > doc })-1]
	i, blocks := int(doc-c.first), c.blocks
	for ; i >= blocks[0].Docs; blocks = blocks[1:] {
		i -= blocks[0].Docs
	}
	var reader docstore.Reader
	defer reader.Release()
	docs, ok := reader.Decode(blocks[0])
	if !ok {
		return nil, errors.New("a document that was just compressed cannot be read back")
	}
	return bytes.Clone(docs[i]), nil
}

// Write writes the segment. The builder cannot be used afterwards.
func (b *Builder) Write(ctx context.Context, dst io.Writer) error {
	if len(b.open.json) > 0 {
		b.dispatch()
	}
	if err := b.finishChunks(); err != nil {
		return err
	}
	sorted, err := sortTokens(ctx, b)
	if err != nil {
		return err
	}
	return write(ctx, dst, b.workers, sorted.outline, sorted)
}

// Wait returns when no worker is busy. Call it to abandon a builder.
func (b *Builder) Wait() { b.working.Wait() }
