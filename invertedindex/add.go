package invertedindex

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/docstore"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/segment"
)

// pending is the documents of a batch that are still in memory.
type pending struct {
	builder *segment.Builder
	live    map[string]uint32 // by id
	deleted *roaring.Bitmap
	linked  bool // some have a page or a source, by which they could be deleted
}

func (p *pending) drop() {
	if p.builder != nil {
		p.builder.Wait()
	}
	*p = pending{}
}

// Add adds a document, and replaces any with the same id. If the document has
// a Source, those of earlier commits from that source are deleted. The batch
// keeps no reference to doc.JSON.
func (b *Batch) Add(doc document.Document) error {
	return b.do(func() error {
		if err := b.add(doc, true); err != nil {
			return err
		}
		b.changes.Added++
		if doc.Source == "" || doc.Source == b.source {
			return nil
		}
		b.source = doc.Source
		return b.deleteSource(doc.Source)
	})
}

// Update adds a document as Add does, but keeps those top-level fields of the
// document that it replaces that it does not have itself.
func (b *Batch) Update(doc document.Document) error {
	return b.do(func() error {
		doc, _, err := b.admit(doc)
		if err != nil {
			return err
		}
		old, err := b.get(doc.ID)
		if err == nil {
			doc.JSON = document.Overlay(old.JSON, doc.JSON)
			doc.Page, doc.Source, doc.Fingerprint = old.Page, old.Source, old.Fingerprint
		} else if !errors.Is(err, ErrNotFound) {
			return err
		}
		if err = b.add(doc, true); err == nil {
			b.changes.Added++
		}
		return err
	})
}

func (b *Batch) get(id string) (document.Document, error) {
	if n, ok := b.pending.live[id]; ok && !b.pending.linked {
		data, err := b.pending.builder.JSON(n)
		return document.Document{ID: id, JSON: data}, err
	} else if ok {
		if err := b.flush(); err != nil {
			return document.Document{}, err
		}
	}
	return get(b.segments, id)
}

func (b *Batch) admit(doc document.Document) (_ document.Document, idField string, err error) {
	if b.gate.fields == nil {
		b.gate.fields = fieldSet(b.segments)
	}
	if doc, idField, err = b.gate.admit(doc, b.manifest.Settings.IDField); err != nil {
		return doc, "", &document.Error{Place: doc.Place, Err: err}
	}
	return doc, idField, nil
}

// add adds a document. One that is not new comes from the index itself, so it
// is not held to the limits again.
func (b *Batch) add(doc document.Document, isNew bool) (err error) {
	var idField string
	if !isNew {
		_, idField, _ = b.gate.walker.FindID(doc.JSON, b.manifest.Settings.IDField)
	} else if doc, idField, err = b.admit(doc); err != nil {
		return err
	}
	if b.manifest.Settings.searchesID() {
		idField = ""
	}
	p := &b.pending
	if p.builder == nil {
		*p = pending{builder: segment.NewBuilder(b.analyzer, b.ix.options.Threads), live: map[string]uint32{}, deleted: roaring.New()}
	}
	if earlier, ok := p.live[doc.ID]; ok {
		p.deleted.Add(earlier)
		b.noteRepeat(doc.ID)
	}
	p.live[doc.ID], b.changed = p.builder.Add(doc, idField), true
	p.linked = p.linked || doc.Page != "" || doc.Source != ""

	// Half of the budget is left for the garbage collector to work in.
	if int64(p.builder.Size()+48*len(p.live)) >= b.ix.options.Memory/2 {
		return b.flush()
	}
	return nil
}

func (b *Batch) noteRepeat(id string) {
	const examples = 5
	b.changes.Repeated++
	if ids := b.changes.RepeatedIDs; len(ids) < examples && !slices.Contains(ids, id) {
		b.changes.RepeatedIDs = append(ids, strings.Clone(id))
	}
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
	name := b.ix.writer.reserveSegment()
	b.made = append(b.made, name)
	file, err := b.ix.writer.writeSegment(name, fill)
	if err != nil {
		return advise(err)
	}
	b.flushed, b.segments = append(b.flushed, file), append(b.segments, newSegment(file, deleted, fileEntry{}))
	return nil
}

// supersede deletes from segment i the ids that newer has. Both lists of ids are
// sorted, so each skips ahead to the other's next.
func (b *Batch) supersede(i int, newer *Segment) error {
	ours, theirs := &newer.IDs.Values, &b.segments[i].IDs.Values
	for n, o := 0, 0; n < ours.Len(); n++ {
		id, err := ours.At(n)
		if err != nil {
			return err
		}
		var found bool
		if o, found, err = theirs.FindFrom(o, id); err != nil || o == theirs.Len() {
			return err
		}
		if !found {
			continue
		}
		docs, err := b.segments[i].liveDocs(nil, b.segments[i].IDs, o, o+1)
		if err != nil {
			return err
		}
		if b.remove(i, docs); len(docs) > 0 && i >= b.old {
			b.noteRepeat(id)
		}
	}
	return nil
}

// rebuild indexes every live document anew. Nothing is pending.
func (b *Batch) rebuild() error {
	segments, old := b.segments, b.old
	b.segments, b.old, b.changed = nil, 0, true
	var reader docstore.Reader
	defer reader.Release()
	for i, seg := range segments {
		for n := range uint32(seg.Docs) {
			if seg.deleted.Contains(n) {
				continue
			}
			doc, err := seg.Document(&reader, n)
			if err == nil {
				err = cmp.Or(b.ctx.Err(), b.add(doc, false))
			}
			if err != nil {
				return err
			}
		}
		if i == old-1 { // earlier commits' documents stay apart from the batch's
			if err := b.flush(); err != nil {
				return err
			}
			b.old = len(b.segments)
		}
	}
	return b.flush()
}
