package invertedindex

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/docstore"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/segment"
	"github.com/nearword/nearword/internal/storage"
)

// A Snapshot is an index as one commit left it. It is safe for use by many
// goroutines until it is released.
type Snapshot struct {
	handle
	manifest manifest
	analyzer *analysis.Analyzer
	segments []*member // oldest first
	refs     atomic.Int64
}

type handle = segment.Handle

// newSnapshot holds each of the segments once more.
func newSnapshot(folder storage.Folder, m manifest, segments []*member) (*Snapshot, error) {
	analyzer, err := m.Settings.analyzer()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", folder.Path(manifestName), err)
	}
	set := &segment.Set{Path: folder.Path("")}
	s := &Snapshot{handle: set.Handle(), manifest: m, analyzer: analyzer, segments: segments}
	s.refs.Store(1)
	for _, seg := range segments {
		seg.hold()
		set.Segments = append(set.Segments, seg.live)
	}
	return s, nil
}

// load opens the folder's last commit, sharing what it can with old.
func load(folder storage.Folder, old *Snapshot) (snapshot *Snapshot, err error) {
	err = withManifest(folder, func(m *manifest) (err error) {
		if old != nil && old.manifest.sameCommit(m) {
			old.refs.Add(1)
			snapshot = old
			return nil
		}
		snapshot, err = openSegments(folder, m, old)
		return err
	})
	return snapshot, err
}

// withManifest calls use with the folder's manifest, and again with the next if
// it fails because a writer has since committed and removed a file.
func withManifest(folder storage.Folder, use func(*manifest) error) error {
	var (
		last    *manifest
		lastErr error
	)
	for {
		m, err := readManifest(folder)
		if err != nil {
			return err
		}
		m = cmp.Or(m, &manifest{})
		if last != nil && m.Generation == last.Generation {
			return lastErr
		}
		last, lastErr = m, use(m)
		if !isDamage(lastErr) {
			return lastErr
		}
	}
}

func openSegments(folder storage.Folder, m *manifest, old *Snapshot) (*Snapshot, error) {
	var segments []*member
	for _, entry := range m.Segments {
		known := old.segment(entry.fileEntry)
		if known != nil && known.deletions == entry.Deletions {
			segments = append(segments, known)
			continue
		}
		deleted, err := readDeletions(folder, entry)
		if err != nil {
			return nil, err
		}
		if known != nil {
			segments = append(segments, newMember(known.mapped, deleted, entry.Deletions))
			continue
		}
		file, err := mapListed(folder, entry)
		if err != nil {
			return nil, err
		}
		defer file.release()
		segments = append(segments, newMember(file, deleted, entry.Deletions))
	}
	return newSnapshot(folder, *m, segments)
}

// segment returns the segment in the given file, or nil. s may be nil too.
func (s *Snapshot) segment(file fileEntry) *member {
	if s == nil {
		return nil
	}
	i := slices.IndexFunc(s.segments, func(seg *member) bool { return seg.entry == file })
	if i < 0 {
		return nil
	}
	return s.segments[i]
}

// Release gives the snapshot up. Call it once.
func (s *Snapshot) Release() {
	if s.refs.Add(-1) == 0 {
		for _, seg := range s.segments {
			seg.release()
		}
	}
}

// Exists reports whether anything was ever committed to the index.
func (s *Snapshot) Exists() bool { return s.manifest.Generation > 0 }

// Settings returns the settings, whose lists and maps the caller must not change.
func (s *Snapshot) Settings() Settings { return s.manifest.Settings }

// Analyzer returns the analyzer of the index's language.
func (s *Snapshot) Analyzer() *analysis.Analyzer { return s.analyzer }

// Checkpoint returns what Batch.SetCheckpoint last committed.
func (s *Snapshot) Checkpoint() (sequence uint64, note json.RawMessage) {
	return s.manifest.Sequence, slices.Clone(s.manifest.Note)
}

// read turns a fault in reading the mapped files into an error.
func (s *Snapshot) read(read func() error) error { return segment.SetOf(s).Read(read) }

// Len returns the number of documents.
func (s *Snapshot) Len() (n int) {
	for _, seg := range s.segments {
		n += seg.live.Count()
	}
	return n
}

// Get returns the document with the given id, or ErrNotFound.
func (s *Snapshot) Get(id string) (doc document.Document, err error) {
	err = s.read(func() error {
		doc, err = get(s.segments, id)
		return err
	})
	return doc, err
}

func get(segments []*member, id string) (document.Document, error) {
	for _, seg := range slices.Backward(segments) {
		n, ok, err := seg.Find(id)
		if err != nil {
			return document.Document{}, err
		}
		if ok {
			var reader docstore.Reader
			defer reader.Release()
			return seg.Document(&reader, n)
		}
	}
	return document.Document{}, fmt.Errorf("%w: %q", ErrNotFound, id)
}

// Documents yields the documents in the order in which they were last added.
// It ends at the first error.
func (s *Snapshot) Documents(ctx context.Context) iter.Seq2[document.Document, error] {
	return func(yield func(document.Document, error) bool) {
		var reader docstore.Reader
		defer reader.Release()
		for _, seg := range s.segments {
			for n := range seg.liveNumbers {
				var doc document.Document
				err := s.read(func() (err error) {
					doc, err = seg.Document(&reader, n)
					return cmp.Or(err, ctx.Err())
				})
				if !yield(doc, err) || err != nil {
					return
				}
			}
		}
	}
}

// Sources returns the fingerprint of each source that starts with prefix and
// still has a document.
func (s *Snapshot) Sources(prefix string) (map[string]string, error) {
	sources := map[string]string{}
	err := s.read(func() error {
		for _, seg := range s.segments {
			if err := seg.addSources(sources, prefix); err != nil {
				return err
			}
		}
		return nil
	})
	return sources, err
}

func (s *member) addSources(sources map[string]string, prefix string) error {
	from, to, err := s.Sources.PrefixRange(prefix)
	if err != nil {
		return err
	}
	for ordinal := from; ordinal < to; ordinal++ {
		docs, docsErr := s.liveDocs(nil, s.Sources, ordinal, ordinal+1)
		value, err := s.Sources.Values.At(ordinal)
		if err := cmp.Or(docsErr, err); err != nil {
			return err
		}
		if len(docs) > 0 {
			source, fingerprint := segment.SplitSourceValue(strings.Clone(value))
			sources[source] = fingerprint
		}
	}
	return nil
}

func fieldSet(segments []*member) map[string]bool {
	names := map[string]bool{}
	for _, seg := range segments {
		for _, field := range seg.Fields {
			names[field.Name] = true
		}
	}
	return names
}
