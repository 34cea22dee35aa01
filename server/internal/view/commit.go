package view

import (
	"context"
	"iter"

	"github.com/nearword/nearword"
)

// A Commit is an index's documents as they were at one moment. In a cluster, that
// is one moment for each shard. Its methods are those of nearword.Snapshot.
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
	defer snapshot.Close()
	return use(localCommit{snapshot})
}

type localCommit struct{ *nearword.Snapshot }

func (c localCommit) Get(_ context.Context, id string) (nearword.Document, error) {
	return c.Snapshot.Get(id)
}
