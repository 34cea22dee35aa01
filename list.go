package nearword

import (
	"context"

	"github.com/nearword/nearword/invertedindex"
)

// List returns up to limit documents from the given place in the order of
// Documents, and how many there are in all. It does not read those it skips.
func (ix *Index) List(ctx context.Context, offset, limit int) (docs []Document, total int, err error) {
	docs, err = read(ix, func(s *invertedindex.Snapshot) ([]Document, error) {
		total = s.Len()
		return s.List(ctx, offset, limit)
	})
	return docs, total, err
}

// Sources returns the fingerprint of each file and URL that has a document in
// the index, by its absolute path or address.
func (ix *Index) Sources() (map[string]string, error) {
	return read(ix, func(s *invertedindex.Snapshot) (map[string]string, error) { return s.Sources("") })
}
