package view

import (
	"context"
	"iter"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/invertedindex"
)

// A Commit is an index's documents as they were at one moment. In a cluster, that
// is one moment for each shard. Its methods are those of invertedindex.Snapshot.
type Commit interface {
	Len() int
	Get(ctx context.Context, id string) (nearword.Document, error)
	Scan(ctx context.Context, offset, limit int) iter.Seq2[nearword.Document, error]
}

func (l Local) Read(_ context.Context, use func(Commit) error) error {
	snapshot, err := l.Snapshot()
	if err != nil {
		return err
	}
	defer snapshot.Release()
	return use(localCommit{snapshot})
}

type localCommit struct{ *invertedindex.Snapshot }

func (c localCommit) Get(_ context.Context, id string) (nearword.Document, error) {
	return c.Snapshot.Get(id)
}
