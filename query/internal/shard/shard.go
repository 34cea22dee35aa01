// Package shard answers a search from the segments of one snapshot. It takes each
// segment through the stages, and adds up their answers:
//
//	lookup → match → score → collect
//
// Each stage is a type that owns its buffers. The shard keeps what one stage has
// made for as long as a later one may need it, so nothing is worked out twice.
package shard

import (
	"context"
	"sync"

	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/collect"
	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/lookup"
	"github.com/nearword/nearword/query/internal/match"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/query/internal/score"
)

// Local is a plan.Shard for one search on one goroutine. Its answers point into
// the snapshot's files. Call it within its segment.Set's Read, and Close it after.
type Local struct {
	snapshot *invertedindex.Snapshot
	segments []*lookup.Segment
	passing  []docset.Set  // for each segment, what passes the filter; nil until needed
	plans    []matchedPlan // those that have been matched

	matchedSegments arena.Of[matchedSegment]

	sets      docset.Pool
	terms     termMerger
	phrases   *match.Phrases
	scorer    score.Scorer
	probe     postings.Probe // for missing words
	collector *collect.Collector
}

// locals keeps the stages' memory from one search to the next. A quick search would
// otherwise spend much of its time allocating.
var locals = sync.Pool{New: func() any {
	s := &Local{}
	s.phrases, s.collector = match.NewPhrases(&s.sets), collect.New(&s.scorer, &s.sets)
	return s
}}

// New returns the Shard of a snapshot.
func New(snapshot *invertedindex.Snapshot) *Local {
	s := locals.Get().(*Local)
	s.snapshot = snapshot
	s.start()
	return s
}

func (s *Local) start() {
	all := s.segments[:cap(s.segments)] // as many as any search has had
	lives := segment.SetOf(s.snapshot).Segments
	for i, live := range lives {
		if i == len(all) {
			all = append(all, nil)
		}
		if all[i] == nil {
			all[i] = &lookup.Segment{}
		}
		all[i].Start(live, s.snapshot.Analyzer(), s.snapshot.Settings().Matcher, &s.sets)
		s.passing = append(s.passing, nil)
	}
	s.segments = all[:len(lives)]
}

// finish forgets the search. It keeps no pointer into the segments, which would
// stop them from being collected.
func (s *Local) finish() {
	for _, matched := range s.plans {
		matched.release()
	}
	for i, segment := range s.segments {
		segment.Finish()
		s.sets.Free(s.passing[i])
	}
	clear(s.plans)
	clear(s.passing)
	s.plans, s.passing = s.plans[:0], s.passing[:0]
	s.matchedSegments.Reset()
	s.terms.reset()
	s.phrases.Reset()
	s.collector.Reset()
}

// Close gives up the shard's memory, which its answers point into.
func (s *Local) Close() {
	s.finish()
	s.snapshot = nil
	locals.Put(s)
}

// Statistics implements plan.Shard.
func (s *Local) Statistics(context.Context) (*plan.Statistics, error) {
	if len(s.plans) > 0 { // of an earlier search
		s.finish()
		s.start()
	}
	return segment.Derive(segment.SetOf(s.snapshot), s.statistics)
}

func (s *Local) statistics() (*plan.Statistics, error) {
	var parts []*plan.Statistics
	analysis := segment.SetOf(s.snapshot).Analysis
	for _, segment := range s.segments {
		part := &plan.Statistics{Docs: segment.Count(), Analysis: analysis}
		for _, field := range segment.Fields {
			totals, err := segment.Totals(field)
			if err != nil {
				return nil, err
			}
			part.Fields = append(part.Fields, plan.FieldTotals{Name: field.Name, Docs: totals.Docs, Words: totals.Content})
		}
		parts = append(parts, part)
	}
	return plan.MergeStatistics(parts), nil
}

// Histograms implements plan.Shard.
func (s *Local) Histograms(ctx context.Context, fields []string) ([]column.Histogram, error) {
	sums := make([]column.Histogram, len(fields))
	for i, name := range fields {
		for _, segment := range s.segments {
			field := segment.Field(name)
			if field == nil {
				continue
			}
			part, err := segment.Histogram(field)
			if err != nil {
				return nil, err
			}
			sums[i] = sums[i].Merge(part)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return sums, nil
}

func (s *Local) useLayout(layout *plan.Layout) {
	for _, segment := range s.segments {
		segment.Layout.Extend(layout)
	}
}
