// Package nearword is a full-text search engine that finds what people meant,
// however they spelt it.
//
// [Open] an index, add structs with [AddValues] or JSON with [Index.Add], and
// [Index.Search] it with a [Query]. No schema is needed. [DecodeHits] turns the hits
// back into structs, and [BindFilter] puts a user's value into a filter safely.
//
// [Index.Import] reads files, folders and sites. A [Batch] commits many changes as
// one, and a [Snapshot] answers many reads from one commit.
//
// The example called guide, which docs/go.md explains, shows all of these.
package nearword

//go:generate go run ./internal/tools/aliases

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

// Open opens the index in a folder. If there is none, the first commit creates it, so a
// mistyped path looks like an empty index unless Options.MustExist is set.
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
//
// Commits are on the disk already, so a program that ends without Close loses none.
// But until Close, an Index that has written keeps other writers out with ErrLocked.
func (ix *Index) Close() error { return ix.index.Close() }

// Refresh picks up what other processes have committed since Open. It is cheap
// enough to call several times a second. If it fails, as when the folder is gone,
// searches go on with the commit that was seen last.
func (ix *Index) Refresh() error { return ix.index.Refresh() }

// SetSettings replaces all of the settings in one commit, so a field that is left
// zero goes back to its default. Settings that are not valid change nothing. A new
// language or id field re-indexes the stored documents, so it is slow on a large
// index. Searches meanwhile see the old commit, and other writes wait.
func (ix *Index) SetSettings(ctx context.Context, settings Settings) error {
	_, err := ix.Write(ctx, func(b *Batch) error { return b.SetSettings(settings) })
	return err
}

// Session lets the last commit answer as one shard of query.SearchShards.
func (ix *Index) Session() (*query.Session, error) {
	snapshot, err := ix.index.Snapshot()
	if err != nil {
		return nil, err
	}
	return query.NewSession(snapshot), nil
}
