package nearword

import (
	"context"
	"encoding/json"

	"github.com/nearword/nearword/invertedindex"
)

// Add adds documents in one commit, and replaces those with the same ids.
// If any is refused, none is added.
func (ix *Index) Add(ctx context.Context, docs ...Document) error {
	_, err := ix.Write(ctx, func(b *Batch) error {
		for _, doc := range docs {
			if err := b.Add(doc); err != nil {
				return err
			}
		}
		return nil
	})
	return err
}

// Delete deletes documents in one commit. An id that none has is no error.
func (ix *Index) Delete(ctx context.Context, ids ...string) error {
	_, err := ix.Write(ctx, func(b *Batch) error {
		for _, id := range ids {
			if _, err := b.Delete(id); err != nil {
				return err
			}
		}
		return nil
	})
	return err
}

// Write calls fill with a new batch, and commits that unless fill fails.
func (ix *Index) Write(ctx context.Context, fill func(*Batch) error) (Changes, error) {
	b, err := ix.Begin(ctx)
	if err != nil {
		return Changes{}, err
	}
	defer b.Rollback()
	if err := fill(b); err != nil {
		return Changes{}, err
	}
	return b.Commit()
}

// A Batch is changes that are committed together or not at all, in the order in
// which they are made. It may be of any size. After a *DocumentError or a
// *QueryError it is as it was before the call.
type Batch struct {
	batch *invertedindex.Batch
	ctx   context.Context
	dir   string
}

// Begin starts a batch, once any other batch of this Index has ended. The batch
// must end in Commit or Rollback, and stops when ctx does.
func (ix *Index) Begin(ctx context.Context) (*Batch, error) {
	batch, err := ix.index.Begin(ctx)
	if err != nil {
		return nil, err
	}
	return &Batch{batch, ctx, ix.dir}, nil
}

// Add adds a document, and replaces any with the same id. A document from Get or
// List can be edited and added again, and the others of its Source stay. One with
// a new Fingerprint starts a new version of its Source: the documents that earlier
// commits took from there with another Fingerprint are deleted.
func (b *Batch) Add(doc Document) error { return b.batch.Add(doc) }

// Update is Add, but keeps those top-level fields of the replaced document that
// doc does not have.
func (b *Batch) Update(doc Document) error { return b.batch.Update(doc) }

// Delete deletes the document with the given id, or all sections of the page
// with that id, and reports whether there was any.
func (b *Batch) Delete(id string) (found bool, err error) { return b.batch.Delete(id) }

// DeleteWhere deletes the documents that pass a filter, and counts them. As in a
// search, a field that the index lacks is a *QueryError: misspelt, it could
// delete everything.
func (b *Batch) DeleteWhere(filter string) (int, error) { return b.batch.DeleteWhere(filter) }

// AllowUnknownFields does for DeleteWhere, in the rest of the batch, what
// Query.AllowUnknownFields does for a search.
func (b *Batch) AllowUnknownFields() { b.batch.AllowUnknownFields() }

// DeleteAll deletes every document, and counts them.
func (b *Batch) DeleteAll() (int, error) { return b.batch.DeleteAll() }

// Settings returns the settings as the batch has them.
func (b *Batch) Settings() Settings { return b.batch.Settings() }

// SetSettings replaces the settings. A change of language re-indexes the stored
// documents, as part of the batch.
func (b *Batch) SetSettings(settings Settings) error { return b.batch.SetSettings(settings) }

// SetCheckpoint stores a number and some JSON of the caller's in the same commit as
// the batch, such as its position in a log. They last until they are set again.
func (b *Batch) SetCheckpoint(sequence uint64, note json.RawMessage) error {
	return b.batch.SetCheckpoint(sequence, note)
}

// Flush indexes the documents that were added so far, and writes them to files that
// no reader sees yet. Commit does so too; after Flush it has little left that can fail.
func (b *Batch) Flush() error {
	snapshot, err := b.batch.Snapshot()
	if err == nil {
		snapshot.Release()
	}
	return err
}

// Commit makes the batch durable and visible, and ends it. If it returns nil the
// batch is kept whole; if not, it is kept whole or not at all.
func (b *Batch) Commit() (Changes, error) { return b.batch.Commit() }

// Rollback ends the batch without a trace. After Commit it does nothing.
func (b *Batch) Rollback() { b.batch.Rollback() }
