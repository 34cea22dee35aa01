package invertedindex

import (
	"errors"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/segment"
)

type trust = document.Trust

// Add adds a document, and replaces any with the same id. If the document has a
// Source, it also deletes the documents that earlier commits took from that
// source with another Fingerprint. The batch keeps no reference to doc.JSON.
func (b *Batch) Add(doc document.Document) error {
	return b.do(func() error {
		if err := b.add(doc); err != nil {
			return err
		}
		version := sourceVersion{doc.Source, doc.Fingerprint}
		if doc.Source == "" || version == b.lastVersion {
			return nil
		}
		b.lastVersion = version
		return b.deleteOtherVersions(version)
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
		if errors.Is(err, ErrNotFound) {
			return b.add(doc)
		}
		if err != nil {
			return err
		}
		old.JSON, old.Place = document.Overlay(old.JSON, doc.JSON), doc.Place
		return b.add(old)
	})
}

func (b *Batch) get(id string) (document.Document, error) {
	if n, ok := b.pending.find(id); ok {
		return b.pending.builder.Document(n)
	}
	return get(b.segments, id, b.reread)
}

func (b *Batch) admit(doc document.Document) (_ document.Document, found document.Inspection, err error) {
	if b.validator.fields == nil {
		b.validator.fields = fieldSet(b.segments)
	}
	if doc.JSON, err = document.CleanFor(&b.trust, doc.JSON); err == nil {
		doc, found, err = b.validator.admit(doc, b.manifest.Settings.IDField)
	}
	if err != nil {
		return doc, found, &document.Error{Place: doc.Place, Err: err}
	}
	return doc, found, nil
}

func (b *Batch) add(doc document.Document) error {
	doc, found, err := b.admit(doc)
	if err != nil {
		return err
	}
	b.changes.Added++
	return b.insert(doc, found)
}

// insert adds a document that was admitted, now or when it was first indexed.
func (b *Batch) insert(doc document.Document, found document.Inspection) error {
	if err := b.makeRoom(len(doc.JSON)); err != nil {
		return err
	}
	p := &b.pending
	if p.builder == nil {
		*p = pending{segment.NewBuilder(b.analyzer, b.manifest.Analysis, b.ix.options.Threads), roaring.New()}
	}
	if earlier, ok := p.find(doc.ID); ok {
		p.deleted.Add(earlier)
		b.noteRepeat(doc.ID)
	}
	p.builder.Add(doc, b.manifest.Settings.unlisted(doc, found))
	b.changed = true
	if int64(p.builder.Size()) >= b.ix.options.liveMemory() {
		return b.flush()
	}
	return nil
}
