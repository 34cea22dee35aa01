package invertedindex

import (
	"context"
	"fmt"
	"iter"
	"math"
	"slices"
	"sort"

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
	return s.Scan(ctx, 0, math.MaxInt)
}

// Scan yields up to limit of the documents that Documents yields, after the
// first offset, which are not read. It ends at the first error.
func (s *Snapshot) Scan(ctx context.Context, offset, limit int) iter.Seq2[document.Document, error] {
	return func(yield func(document.Document, error) bool) {
		var reader docstore.Reader
		defer reader.Release()
		skip, left := offset, limit
		for _, seg := range s.segments {
			for n := seg.nthLive(skip); int(n) < seg.Docs && left > 0; n++ {
				if seg.deleted.Contains(n) {
					continue
				}
				var doc document.Document
				err := s.read(func() (err error) {
					if err := ctx.Err(); err != nil {
						return err
					}
					doc, err = seg.Document(&reader, n)
					return err
				})
				if !yield(doc, err) || err != nil {
					return
				}
				left--
			}
			skip = max(skip-seg.live.Count(), 0)
		}
	}
}

// nthLive returns the live document that has n others before it, or s.Docs if there is none.
func (s *member) nthLive(n int) uint32 {
	return uint32(sort.Search(s.Docs, func(doc int) bool { return doc-int(s.deleted.Rank(uint32(doc))) >= n }))
}

// List returns the documents that Scan yields.
func (s *Snapshot) List(ctx context.Context, offset, limit int) (docs []document.Document, err error) {
	for doc, err := range s.Scan(ctx, offset, limit) {
		if err != nil {
			return docs, err
		}
		docs = append(docs, doc)
	}
	return docs, nil
}
