package nearword

import (
	"context"
	"iter"

	"github.com/nearword/nearword/invertedindex"
)

// Get returns the document with the given id, or ErrNotFound.
func (ix *Index) Get(id string) (Document, error) {
	return read(ix, func(s *invertedindex.Snapshot) (Document, error) { return s.Get(id) })
}

// Documents yields the documents of one commit, oldest first. It ends at the first error.
func (ix *Index) Documents(ctx context.Context) iter.Seq2[Document, error] {
	return func(yield func(Document, error) bool) {
		snapshot, err := ix.index.Snapshot()
		if err != nil {
			yield(Document{}, err)
			return
		}
		defer snapshot.Release()
		snapshot.Documents(ctx)(yield)
	}
}

// List returns up to limit documents from the given place in the order of
// Documents, and how many there are in all. It does not read those it skips.
func (ix *Index) List(ctx context.Context, offset, limit int) (docs []Document, total int, err error) {
	docs, err = read(ix, func(s *invertedindex.Snapshot) ([]Document, error) {
		total = s.Len()
		return s.List(ctx, offset, limit)
	})
	return docs, total, err
}

// Snapshot returns the last commit, for several reads that must agree while writes
// go on. Until it is released, that commit's files stay mapped and keep their room
// on the disk.
func (ix *Index) Snapshot() (*invertedindex.Snapshot, error) { return ix.index.Snapshot() }

// Sources returns the fingerprint of each file and URL that has a document in
// the index, by its absolute path or address.
func (ix *Index) Sources() (map[string]string, error) {
	return read(ix, func(s *invertedindex.Snapshot) (map[string]string, error) { return s.Sources("") })
}
