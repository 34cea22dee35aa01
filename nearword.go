// Package nearword is a full-text search engine that finds what people meant,
// however they spelt it.
//
// [Open] an index, [Index.Add] some JSON documents, and [Index.Search] it. No
// schema is needed. [Index.Import] reads files, folders and sites, and a [Batch]
// commits many changes as one.
package nearword

import (
	"context"
	"encoding/json"
	"io"
	"iter"

	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query"
)

// An Index is a collection of documents that can be searched. It is safe for use
// by many goroutines. Any number of processes may have it open; the first to
// write is its one writer until it closes the index.
type Index struct {
	index *invertedindex.Index
	dir   string // empty in memory
}

// Open opens the index in a folder. If there is none, the first commit creates it.
func Open(dir string, options Options) (*Index, error) {
	index, err := invertedindex.Open(dir, options)
	if err != nil {
		return nil, err
	}
	return &Index{index, dir}, nil
}

// OpenMemory returns an empty index that is gone once it is closed.
func OpenMemory(options Options) (*Index, error) {
	index, err := invertedindex.OpenMemory(options)
	if err != nil {
		return nil, err
	}
	return &Index{index: index}, nil
}

// Close finishes background merges and gives up the files. Searches that are
// running finish undisturbed, and a batch that is open is rolled back.
func (ix *Index) Close() error { return ix.index.Close() }

// Refresh picks up what other processes have committed since Open. It is cheap
// enough to call several times a second.
func (ix *Index) Refresh() error { return ix.index.Refresh() }

// read calls use with the last commit.
func read[T any](ix *Index, use func(*invertedindex.Snapshot) (T, error)) (result T, err error) {
	snapshot, err := ix.index.Snapshot()
	if err != nil {
		return result, err
	}
	defer snapshot.Release()
	return use(snapshot)
}

// Search runs a query on the last commit. A fault in the query is a *QueryError.
func (ix *Index) Search(ctx context.Context, q Query) (*Result, error) {
	return read(ix, func(s *invertedindex.Snapshot) (*Result, error) { return query.Search(ctx, s, q) })
}

// Session lets the last commit answer as one shard of query.SearchShards.
func (ix *Index) Session() (*query.Session, error) {
	snapshot, err := ix.index.Snapshot()
	if err != nil {
		return nil, err
	}
	return query.NewSession(snapshot), nil
}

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

// Settings returns the settings of the last commit.
func (ix *Index) Settings() (Settings, error) {
	return read(ix, func(s *invertedindex.Snapshot) (Settings, error) { return s.Settings().Clone(), nil })
}

// Stats describes the last commit.
func (ix *Index) Stats() (Stats, error) { return read(ix, (*invertedindex.Snapshot).Stats) }

// Checkpoint returns what Batch.SetCheckpoint last committed.
func (ix *Index) Checkpoint() (sequence uint64, note json.RawMessage, err error) {
	sequence, err = read(ix, func(s *invertedindex.Snapshot) (n uint64, _ error) {
		n, note = s.Checkpoint()
		return n, nil
	})
	return sequence, note, err
}

// Compact merges the index into as few segments as Options.Memory allows, and
// frees the room of deleted documents. It changes no result.
func (ix *Index) Compact(ctx context.Context) error { return ix.index.Compact(ctx) }

// Backup copies the last commit to a new folder, which is then an index too.
// Writing may go on meanwhile.
func (ix *Index) Backup(ctx context.Context, dir string) error {
	snapshot, err := ix.index.Snapshot()
	if err != nil {
		return err
	}
	defer snapshot.Release()
	return snapshot.Backup(ctx, dir)
}

// Check verifies all of the index in a folder. Its error joins a *DamageError for
// each damaged file.
func Check(ctx context.Context, dir string) error { return invertedindex.Check(ctx, dir) }

// Export writes the documents of the index in a folder as JSON Lines, and counts
// them. From an index too damaged to open it rescues all that are intact, and its
// error says how many were lost.
func Export(ctx context.Context, dir string, dst io.Writer) (int, error) {
	return invertedindex.Export(ctx, dir, dst)
}
