package invertedindex

import (
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/internal/index/storage"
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
	if len(segments) == 0 && m.Analysis != segment.LatestAnalysis { // it has no words to keep to
		m.Analysis, m.carried = segment.LatestAnalysis, nil
	}
	analyzer, err := segment.NewAnalyzer(m.Settings.Language, m.Analysis)
	if err != nil {
		return nil, fmt.Errorf("%s was %w (%v): upgrade to open it", folder.Path(manifestName), ErrNewer, err)
	}
	if m.carried == nil {
		m.carried = &sync.Map{}
	}
	set := &segment.Set{Path: folder.Path(""), Analysis: m.Analysis, Carried: m.carried}
	s := &Snapshot{handle: set.Handle(), manifest: m, analyzer: analyzer, segments: segments}
	s.refs.Store(1)
	for _, seg := range segments {
		seg.hold()
		set.Segments = append(set.Segments, seg.live)
	}
	return s, nil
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
		releaseAll(s.segments)
	}
}

// exists reports whether anything was ever committed to the index.
func (s *Snapshot) exists() bool { return s.manifest.Generation > 0 }

// Settings returns the settings, whose lists and maps the caller must not change.
// Snapshots of one Index share them for as long as the settings stay the same.
func (s *Snapshot) Settings() Settings { return s.manifest.Settings }

// Analyzer returns the analyzer that made the snapshot's words. It has the rules of
// an earlier release until the index has been brought forward.
func (s *Snapshot) Analyzer() *analysis.Analyzer { return s.analyzer }

// Checkpoint returns what Batch.SetCheckpoint last committed.
func (s *Snapshot) Checkpoint() (sequence uint64, note json.RawMessage) {
	return s.manifest.Sequence, slices.Clone(s.manifest.Note)
}

// read turns a panic, as from a mapped file that was cut short, into an error.
func (s *Snapshot) read(read func() error) error { return segment.SetOf(s).Read(read) }

// Len returns the number of documents.
func (s *Snapshot) Len() int { return liveCount(s.segments) }
