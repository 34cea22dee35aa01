package invertedindex

import (
	"io"
	"slices"
	"strings"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/segment"
)

// pending is the documents of a batch that are still in memory.
type pending struct {
	builder *segment.Builder // nil if there are none
	deleted *roaring.Bitmap
}

// find returns the live document with the given id.
func (p *pending) find(id string) (doc uint32, ok bool) {
	if p.builder == nil {
		return 0, false
	}
	doc, ok = p.builder.Find(id)
	return doc, ok && !p.deleted.Contains(doc)
}

func (p *pending) drop() {
	if p.builder != nil {
		p.builder.Wait()
	}
	*p = pending{}
}

// makeRoom flushes the pending documents before a large one is added, if it might
// not fit beside them. Smaller ones are simply added until the budget is reached.
func (b *Batch) makeRoom(size int) error {
	const usualGrowth = 8 // bytes of memory for a byte of text
	builder := b.pending.builder
	if builder == nil || size <= segment.LargeDocument {
		return nil
	}
	builder.Wait() // Size does not count what the workers are still reading
	if int64(builder.Size())+usualGrowth*int64(size) > b.ix.options.liveMemory() {
		return b.flush()
	}
	return nil
}

// flush writes the pending documents as a segment, and deletes those that they replace.
func (b *Batch) flush() error {
	builder, deleted := b.pending.builder, b.pending.deleted
	if builder == nil {
		return nil
	}
	defer builder.Wait()
	b.pending = pending{}
	if err := b.writeSegment(deleted, func(dst io.Writer) error { return builder.Write(b.ctx, dst) }); err != nil {
		return err
	}
	last := len(b.segments) - 1
	for i := range last {
		if err := b.supersede(i, b.segments[last]); err != nil {
			return err
		}
	}
	return nil
}

// writeSegment gives the batch a new last segment.
func (b *Batch) writeSegment(deleted *roaring.Bitmap, fill func(io.Writer) error) error {
	name := b.ix.writer.reserve(segmentSuffix)
	b.made = append(b.made, name)
	file, err := b.ix.writer.writeSegment(name, fill)
	if err != nil {
		return advise(err)
	}
	b.flushed = append(b.flushed, file)
	b.segments = append(b.segments, newMember(file, deleted, fileEntry{}))
	return nil
}

// supersede deletes from segment i the ids that newer has.
func (b *Batch) supersede(i int, newer *member) error {
	stored, err := b.reread(b.segments[i])
	if err != nil {
		return err
	}
	return column.Common(stored.IDs, newer.IDs, func(id string, ordinal, _ int) error {
		older := b.segments[i]
		docs, err := older.liveDocs(nil, stored.IDs, ordinal, ordinal+1)
		if err != nil || len(docs) == 0 {
			return err
		}
		b.remove(i, docs)
		if i >= b.old {
			b.noteRepeat(id)
		}
		return nil
	})
}

func (b *Batch) noteRepeat(id string) {
	const examples = 5
	b.changes.Repeated++
	if ids := b.changes.RepeatedIDs; len(ids) < examples && !slices.Contains(ids, id) {
		b.changes.RepeatedIDs = append(ids, strings.Clone(id))
	}
}
