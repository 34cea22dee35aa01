package invertedindex

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/internal/index/segment"
)

// Get returns the document with the given id, or ErrNotFound.
func (s *Snapshot) Get(id string) (doc document.Document, err error) {
	err = s.read(func() error {
		doc, err = get(s.segments, id, func(seg *member) (*segment.Stored, error) { return &seg.Stored, nil })
		return err
	})
	return doc, err
}

// get looks for a document in segments, each of which it reads through open.
func get(segments []*member, id string, open func(*member) (*segment.Stored, error)) (document.Document, error) {
	for _, seg := range slices.Backward(segments) {
		stored, err := open(seg)
		if err != nil {
			return document.Document{}, err
		}
		docs, err := seg.find(stored.IDs, id)
		if err != nil {
			return document.Document{}, err
		}
		if len(docs) > 0 {
			var reader docstore.Reader
			defer reader.Release()
			return stored.Document(&reader, docs[0])
		}
	}
	return document.Document{}, fmt.Errorf("%w: %q", ErrNotFound, id)
}

// Documents yields the documents in the order in which they were last added.
// It ends at the first error.
func (s *Snapshot) Documents(ctx context.Context) iter.Seq2[document.Document, error] {
	return func(yield func(document.Document, error) bool) {
		var reader docstore.Reader
		defer reader.Release()
		for _, seg := range s.segments {
			for n := range seg.liveNumbers {
				var doc document.Document
				err := s.read(func() (err error) {
					doc, err = seg.Document(&reader, n)
					return cmp.Or(err, ctx.Err())
				})
				if !yield(doc, err) || err != nil {
					return
				}
			}
		}
	}
}

// List returns up to limit of the documents that Documents yields, after the
// first offset, which are not read.
func (s *Snapshot) List(ctx context.Context, offset, limit int) (docs []document.Document, err error) {
	var reader docstore.Reader
	defer reader.Release()
	err = s.read(func() error {
		for _, seg := range s.segments {
			if offset >= seg.live.Count() {
				offset -= seg.live.Count()
				continue
			}
			for n := uint32(0); int(n) < seg.Docs && len(docs) < limit; n++ {
				if seg.deleted.Contains(n) {
					continue
				}
				if offset > 0 {
					offset--
					continue
				}
				doc, err := seg.Document(&reader, n)
				if err := cmp.Or(err, ctx.Err()); err != nil {
					return err
				}
				docs = append(docs, doc)
			}
		}
		return nil
	})
	return docs, err
}
