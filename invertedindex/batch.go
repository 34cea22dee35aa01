package invertedindex

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"sync"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/segment"
)

var errBatchEnded = errors.New("the batch was already committed or rolled back")

// A Batch is changes that are committed together or not at all. They apply in
// the order in which they are made. Any number of documents fit, since those
// past the memory budget wait on disk.
//
// After a document, a filter, settings or a note are refused, the batch is as it was
// before the call. Any other error spoils it, and Commit returns that error.
type Batch struct {
	rereader
	trust
	ix  *Index
	ctx context.Context

	mu       sync.Mutex
	err      error // why nothing more can be done
	ended    bool
	changed  bool
	base     *Snapshot
	manifest manifest
	analyzer *analysis.Analyzer
	changes  Changes

	segments []*member        // those of base come first
	old      int              // how many are of base
	private  map[*member]bool // those whose deletions nobody else can see
	flushed  []*mapped        // the batch holds each once
	made     []string         // the files that it has reserved

	pending     pending
	validator   validator
	lastVersion sourceVersion // of the last document added

	allowUnknownFields bool
}

// Changes counts what a batch did.
type Changes struct {
	Added   int // documents given, repeats included
	Removed int // documents of earlier commits, whether replaced or deleted

	// Repeated counts the documents that a later one of the same batch
	// replaced, and RepeatedIDs has the first few of their ids.
	Repeated    int
	RepeatedIDs []string
}

// Begin starts a batch, once any other batch of this Index has ended. It fails
// with ErrLocked if another Index, in any process, has written and is still
// open. The batch must end in Commit or Rollback, and stops when ctx does.
func (ix *Index) Begin(ctx context.Context) (*Batch, error) {
	if err := ix.lockWrites(ctx); err != nil {
		return nil, err
	}
	b, err := ix.begin(ctx)
	if err != nil {
		ix.unlockWrites()
		return nil, err
	}
	return b, nil
}

func (ix *Index) begin(ctx context.Context) (*Batch, error) {
	if ix.isClosing() {
		return nil, ErrClosed
	}
	base, err := ix.latest()
	if err != nil {
		return nil, err
	}
	b := &Batch{
		ix: ix, ctx: ctx, base: base, manifest: base.manifest, analyzer: base.analyzer,
		segments: slices.Clone(base.segments), old: len(base.segments),
		private: map[*member]bool{},
		changed: !base.exists() || ix.writer.unsure || base.behind(), // a commit has the merger catch up
	}
	ix.mu.Lock()
	defer ix.mu.Unlock()
	if ix.closing { // Close has looked for a batch to roll back, and found none
		base.Release()
		return nil, ErrClosed
	}
	ix.batch = b
	return b, nil
}

// do runs one step of the batch.
func (b *Batch) do(step func() error) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.err == nil {
		b.err = b.ctx.Err()
	}
	if b.err != nil {
		return b.err
	}
	err := checked.Protect(b.ix.folder.Path(""), step)
	if _, harmless := errors.AsType[*document.Error](err); !harmless {
		b.err = err
	}
	return err
}

// Settings returns the settings as the batch has them.
func (b *Batch) Settings() Settings {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.manifest.Settings.Clone()
}

// SetSettings replaces the settings, and re-indexes the stored documents if the
// change calls for it. Settings that are not valid leave the batch as it was.
func (b *Batch) SetSettings(settings Settings) error {
	if err := settings.Validate(); err != nil {
		return err
	}
	return b.do(func() error {
		analyzer, err := segment.NewAnalyzer(settings.Language, b.manifest.Analysis)
		if err != nil {
			return err
		}
		old := b.manifest.Settings
		if reflect.DeepEqual(old, settings) {
			return nil // so that snapshots go on sharing the value
		}
		stale := analyzer.Language() != b.analyzer.Language() || settings.IDField != old.IDField ||
			settings.searchesID() != old.searchesID()
		if stale {
			if err := b.flush(); err != nil {
				return err
			}
		}
		b.manifest.Settings, b.manifest.SettingsFile = settings.Clone(), fileEntry{}
		b.changed = true
		if stale {
			return b.rebuild()
		}
		return nil
	})
}

// SetCheckpoint stores a number and some JSON of the caller's in the same commit as
// the batch, such as its position in a log. They last until they are set again.
func (b *Batch) SetCheckpoint(sequence uint64, note json.RawMessage) error {
	if len(note) > 0 && !json.Valid(note) {
		return errors.New("the note of a checkpoint must be JSON")
	}
	return b.do(func() error {
		if !bytes.Equal(note, b.manifest.Note) {
			b.manifest.Note, b.manifest.NoteFile = slices.Clone(note), fileEntry{}
		}
		b.manifest.Sequence, b.changed = sequence, true
		return nil
	})
}

// Snapshot returns the index as it would be if the batch were committed now.
// Release it when done.
func (b *Batch) Snapshot() (snapshot *Snapshot, err error) {
	err = b.do(func() error {
		if err := b.flush(); err != nil {
			return err
		}
		clear(b.private) // their deletions are shared from here on
		snapshot, err = newSnapshot(b.ix.folder, b.manifest, slices.Clone(b.segments))
		return err
	})
	return snapshot, err
}

// Commit makes the batch durable and visible, and ends it.
func (b *Batch) Commit() (Changes, error) {
	defer b.Rollback()
	err := b.do(func() error {
		if err := b.flush(); err != nil || !b.changed {
			return err
		}
		if err := b.commit(); err != nil {
			return err
		}
		b.ix.merges.wake(b.ix)
		return nil
	})
	if err != nil {
		return Changes{}, err
	}
	return b.changes, nil
}

func (b *Batch) commit() error {
	if err := b.ctx.Err(); err != nil {
		return err
	}
	made := b.made
	b.made = nil
	return b.ix.commit(b.manifest, b.segments, made)
}

// Rollback ends the batch without a trace. After Commit it does nothing.
func (b *Batch) Rollback() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.ended {
		return
	}
	b.ended, b.err = true, errBatchEnded
	b.pending.drop()
	for _, file := range b.flushed {
		file.release()
	}
	b.ix.writer.discard(b.made)
	b.base.Release()
	b.ix.mu.Lock()
	b.ix.batch = nil
	b.ix.mu.Unlock()
	b.ix.unlockWrites()
}
