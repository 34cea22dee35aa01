package nearword

import (
	"context"
	"encoding/json"
	"iter"
	"math"
	"sync"

	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query"
)

// A Snapshot is an index as one commit left it. Later commits do not change what it
// answers, so several searches of it agree with one another, and its pages of hits
// neither overlap nor leave a gap. It is safe for use by many goroutines.
//
// Close it when you are done. An open snapshot blocks neither writers nor merges,
// and it outlives Index.Close, but it holds on to the files of its commit. If it is
// never closed, the disk space and memory of the files that later commits replace
// are not freed until the process ends.
type Snapshot struct {
	commit *invertedindex.Snapshot

	mu      sync.Mutex
	readers int // calls in progress; the last one releases a closed snapshot's commit
	closed  bool
}

// Snapshot pins the last commit. It copies nothing, so it is cheap enough to call
// for each request. The caller must close the result.
func (ix *Index) Snapshot() (*Snapshot, error) {
	commit, err := ix.index.Snapshot()
	if err != nil {
		return nil, err
	}
	return &Snapshot{commit: commit}, nil
}

// Close lets go of the commit's files. Calls in progress finish undisturbed, and later
// ones that read the files fail with ErrClosed. Results that were returned stay valid.
// Closing twice does nothing, and the error is always nil.
func (s *Snapshot) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.closed && s.readers == 0 {
		s.commit.Release()
	}
	s.closed = true
	return nil
}

// acquire keeps the files open until release is called.
func (s *Snapshot) acquire() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return errSnapshotClosed{}
	}
	s.readers++
	return nil
}

func (s *Snapshot) release() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.readers--; s.closed && s.readers == 0 {
		s.commit.Release()
	}
}

// errSnapshotClosed is ErrClosed, in words that do not blame the index.
type errSnapshotClosed struct{}

func (errSnapshotClosed) Error() string { return "the snapshot is closed" }
func (errSnapshotClosed) Unwrap() error { return ErrClosed }

// withFiles calls use with the snapshot's commit, whose files stay open meanwhile.
func withFiles[T any](s *Snapshot, use func(*invertedindex.Snapshot) (T, error)) (result T, err error) {
	if err := s.acquire(); err != nil {
		return result, err
	}
	defer s.release()
	return use(s.commit)
}

// Search runs a query. A mistake in the query is a *QueryError. If ctx ends first,
// there is an error and no result, never a part of one.
func (s *Snapshot) Search(ctx context.Context, q Query) (*Result, error) {
	return withFiles(s, func(commit *invertedindex.Snapshot) (*Result, error) { return query.Search(ctx, commit, q) })
}

// Get returns the document with the given id, or ErrNotFound.
func (s *Snapshot) Get(id string) (Document, error) {
	return withFiles(s, func(commit *invertedindex.Snapshot) (Document, error) { return commit.Get(id) })
}

// Documents yields all documents, in the order in which they were last added. It
// ends at the first error. The loop may write to the index.
func (s *Snapshot) Documents(ctx context.Context) iter.Seq2[Document, error] {
	return s.Scan(ctx, 0, math.MaxInt)
}

// Scan yields the documents that List returns, without holding them all in memory.
func (s *Snapshot) Scan(ctx context.Context, offset, limit int) iter.Seq2[Document, error] {
	return func(yield func(Document, error) bool) {
		if err := s.acquire(); err != nil {
			yield(Document{}, err)
			return
		}
		defer s.release()
		s.commit.Scan(ctx, offset, limit)(yield)
	}
}

// List returns up to limit of the documents that Documents yields, after the first
// offset. It does not read those that it skips.
func (s *Snapshot) List(ctx context.Context, offset, limit int) ([]Document, error) {
	return withFiles(s, func(commit *invertedindex.Snapshot) ([]Document, error) { return commit.List(ctx, offset, limit) })
}

// Len returns the number of documents. Each section of a page counts as one.
func (s *Snapshot) Len() int { return s.commit.Len() }

// Settings returns a copy of the settings, so changing it changes nothing else.
func (s *Snapshot) Settings() Settings { return s.commit.Settings().Clone() }

// SettingsWarnings tells of each field that the settings name and the index lacks,
// and of the nearest that it has.
func (s *Snapshot) SettingsWarnings() ([]string, error) {
	return withFiles(s, func(commit *invertedindex.Snapshot) ([]string, error) { return commit.SettingsWarnings(), nil })
}

// Checkpoint returns what Batch.SetCheckpoint last committed.
func (s *Snapshot) Checkpoint() (sequence uint64, note json.RawMessage) { return s.commit.Checkpoint() }

// Sources returns the fingerprint of each file and URL that has a document in
// the index, by its absolute path or address.
func (s *Snapshot) Sources() (map[string]string, error) {
	return withFiles(s, func(commit *invertedindex.Snapshot) (map[string]string, error) { return commit.Sources("") })
}

// Stats counts the documents, fields, words and bytes.
func (s *Snapshot) Stats() (Stats, error) { return withFiles(s, (*invertedindex.Snapshot).Stats) }

// Backup copies the commit to a new or empty folder, which is then an index too.
// Writing may go on meanwhile.
func (s *Snapshot) Backup(ctx context.Context, dir string) error {
	if err := s.acquire(); err != nil {
		return err
	}
	defer s.release()
	return s.commit.Backup(ctx, dir)
}
