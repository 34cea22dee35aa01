// Package lookup is the stage that finds a query's words in one segment. First it
// says which terms the segment has and how common they are. Later, when a plan has
// chosen among them, it opens their postings.
//
// What it returns points into the segment's file, and lasts until the search ends.
package lookup

import (
	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/query/internal/docset"
)

// A Segment is a segment with what one search has found in it.
type Segment struct {
	*segment.Live
	Analyzer *analysis.Analyzer

	Layout Layout
	Terms  Terms
	Opener Opener
}

// Start readies s for a search of a segment. matcher names the way to find near words.
func (s *Segment) Start(live *segment.Live, analyzer *analysis.Analyzer, matcher string, sets *docset.Pool) {
	s.Live, s.Analyzer = live, analyzer
	s.Layout.start(live)
	s.Terms.start(live, analyzer, matcher, sets)
	s.Opener.start(&s.Terms, &s.Layout)
}

// Finish forgets the search and its segment, and keeps the memory for the next.
func (s *Segment) Finish() {
	s.Live = nil
	s.Layout.finish()
	s.Terms.finish()
	s.Opener.finish()
}
