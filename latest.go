package nearword

import (
	"context"
	"encoding/json"
	"iter"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/query"
)

// Each method in this file is the Snapshot's of the same name, on the last commit.

// onLatest calls use with a snapshot of the last commit.
func onLatest[T any](ix *Index, use func(*Snapshot) (T, error)) (result T, err error) {
	s, err := ix.Snapshot()
	if err != nil {
		return result, err
	}
	defer s.Close()
	return use(s)
}

// Search runs a query on the last commit. A mistake in the query is a *QueryError. If
// ctx ends first, there is an error and no result. Two searches may see different
// commits; search a [Snapshot] where they must agree.
func (ix *Index) Search(ctx context.Context, q Query) (*Result, error) {
	return onLatest(ix, func(s *Snapshot) (*Result, error) { return s.Search(ctx, q) })
}

// Suggest corrects the spelling of text by the last commit; see [Snapshot.Suggest].
func (ix *Index) Suggest(ctx context.Context, text string) (string, error) {
	return onLatest(ix, func(s *Snapshot) (string, error) { return s.Suggest(ctx, text) })
}

// Complete finishes the last word of text by the last commit; see [Snapshot.Complete].
func (ix *Index) Complete(ctx context.Context, text string, limit int) ([]string, error) {
	return onLatest(ix, func(s *Snapshot) ([]string, error) { return s.Complete(ctx, text, limit) })
}

// Match returns the words of the last commit that answer q; see [Snapshot.Match].
func (ix *Index) Match(ctx context.Context, q approx.Query, matcher string) ([]query.NearWord, error) {
	return onLatest(ix, func(s *Snapshot) ([]query.NearWord, error) { return s.Match(ctx, q, matcher) })
}

// Get returns the document with the given id, or ErrNotFound.
func (ix *Index) Get(id string) (Document, error) {
	return onLatest(ix, func(s *Snapshot) (Document, error) { return s.Get(id) })
}

// Documents yields the documents in the order in which they were last added. It ends at
// the first error. The loop may write to the index, and does not see what it writes.
func (ix *Index) Documents(ctx context.Context) iter.Seq2[Document, error] {
	return func(yield func(Document, error) bool) {
		s, err := ix.Snapshot()
		if err != nil {
			yield(Document{}, err)
			return
		}
		defer s.Close()
		s.Documents(ctx)(yield)
	}
}

// List returns up to limit of the documents that Documents yields, after the first
// offset, and how many there are in all. It does not read those that it skips.
func (ix *Index) List(ctx context.Context, offset, limit int) (docs []Document, total int, err error) {
	docs, err = onLatest(ix, func(s *Snapshot) ([]Document, error) {
		total = s.Len()
		return s.List(ctx, offset, limit)
	})
	return docs, total, err
}

// Len returns the number of documents, without reading any. Each section of a page
// counts as one. It fails only if the index is closed.
func (ix *Index) Len() (int, error) {
	return onLatest(ix, func(s *Snapshot) (int, error) { return s.Len(), nil })
}

// Settings returns a copy of the settings. Pass it to SetSettings for a change to count.
func (ix *Index) Settings() (Settings, error) {
	return onLatest(ix, func(s *Snapshot) (Settings, error) { return s.Settings(), nil })
}

// SettingsWarnings tells of each field that the settings name and the index lacks,
// and of the nearest that it has.
func (ix *Index) SettingsWarnings() ([]string, error) {
	return onLatest(ix, (*Snapshot).SettingsWarnings)
}

// Checkpoint returns what Batch.SetCheckpoint last committed.
func (ix *Index) Checkpoint() (sequence uint64, note json.RawMessage, err error) {
	s, err := ix.Snapshot()
	if err != nil {
		return 0, nil, err
	}
	defer s.Close()
	sequence, note = s.Checkpoint()
	return sequence, note, nil
}

// Sources returns the fingerprint of each file and URL that has a document in
// the index, by its absolute path or address.
func (ix *Index) Sources() (map[string]string, error) { return onLatest(ix, (*Snapshot).Sources) }

// Stats describes the last commit.
func (ix *Index) Stats() (Stats, error) { return onLatest(ix, (*Snapshot).Stats) }

// Backup copies the last commit to a new or empty folder, which is then an index
// too. Writing may go on meanwhile.
func (ix *Index) Backup(ctx context.Context, dir string) error {
	s, err := ix.Snapshot()
	if err != nil {
		return err
	}
	defer s.Close()
	return s.Backup(ctx, dir)
}
