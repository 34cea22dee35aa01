package invertedindex

import (
	"cmp"
	"context"

	"github.com/nearword/nearword/internal/docstore"
	"github.com/nearword/nearword/internal/document"
)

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
