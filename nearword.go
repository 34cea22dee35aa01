// Package nearword is a full-text search engine that finds what people meant,
// however they spelt it.
//
// [Open] an index, [Index.Add] some JSON documents, and [Index.Search] it. No
// schema is needed. [Index.Import] reads files, folders and sites, and a [Batch]
// commits many changes as one.
package nearword

import (
	"context"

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
// enough to call several times a second. If it fails, as when the folder is gone,
// searches go on with the commit that was seen last.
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

// Settings returns the settings of the last commit.
func (ix *Index) Settings() (Settings, error) {
	return read(ix, func(s *invertedindex.Snapshot) (Settings, error) { return s.Settings().Clone(), nil })
}

// SettingsWarnings tells of each field that the settings name and the index lacks,
// and of the nearest that it has.
func (ix *Index) SettingsWarnings() ([]string, error) {
	return read(ix, func(s *invertedindex.Snapshot) ([]string, error) { return s.SettingsWarnings(), nil })
}
