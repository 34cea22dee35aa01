// Package collect is the stage that turns one segment's matches into hits. It
// groups and counts them, counts facets, and keeps the best in the wanted order.
// It has as few of them scored as that order allows.
package collect

import (
	"context"

	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/query/internal/score"
)

// A Collector chooses the matches to score, and keeps the best.
type Collector struct {
	sets     *docset.Pool
	queue    *score.Queue
	maxScore *score.MaxScore
	top      topHits
	entries  arena.Of[plan.Entry]
}

// New returns a collector that scores with scorer, and borrows sets from a pool.
func New(scorer *score.Scorer, sets *docset.Pool) *Collector {
	return &Collector{sets: sets, queue: score.NewQueue(scorer, sets), maxScore: score.NewMaxScore(sets)}
}

// Reset ends the life of the entries that were made for a search.
func (c *Collector) Reset() {
	c.entries.Reset()
	c.top = topHits{hits: c.top.hits[:0]}
}

// Input is some matches of one segment.
type Input struct {
	Query  *score.Query
	Groups Groups

	Docs docset.Set
	Hits int // about how many hits they make

	// Threshold is a score below which none of them can be among the best.
	Threshold float64
}

// Best returns the best hits in the selection's order, as many as it keeps.
func (c *Collector) Best(ctx context.Context, in Input, s *plan.Selection) ([]plan.Entry, error) {
	if err := c.top.start(in.Query, in.Groups, s); err != nil {
		return nil, err
	}
	c.queue.Start(ctx, in.Query, score.Goal{Threshold: in.Threshold, Best: c.top.keep, Grouped: in.Groups.exist()}, &c.top)
	var err error
	if s.Exhaustive {
		c.queue.AddAll(in.Docs)
	} else {
		err = c.choose(in.Query, in.Docs, in.Hits, 0)
	}
	if queueErr := c.queue.Finish(); err == nil {
		err = queueErr
	}
	if err != nil {
		return nil, err
	}
	return c.top.finish(&c.entries)
}

// choose gives the queue those of docs that may be among the best. They are all
// equal on the first depth keys of the order.
func (c *Collector) choose(q *score.Query, docs docset.Set, hits, depth int) error {
	c.top.byScore = depth >= c.top.beforeScore
	switch {
	case c.queue.Few(hits):
		c.queue.AddAll(docs)
	case c.top.byScore && q.Scores():
		c.maxScore.Run(c.queue, docs)
	case depth == len(c.top.keys):
		return c.walkIDs(q, docs)
	case c.top.keys[depth].field != nil:
		return c.walkField(c.top.keys[depth].field, docs)
	default:
		return c.walkWordCounts(q, docs, depth)
	}
	return nil
}

// full reports whether the queue has had enough hits, when it is given them best first.
func (c *Collector) full() bool {
	if c.top.mayBeFull(c.queue.Pending()) {
		c.queue.Flush()
		c.top.trim()
		return c.top.full() || c.queue.Failed()
	}
	return c.queue.Failed()
}

// walkIDs gives the queue documents that tie on all else, in the order of their ids.
func (c *Collector) walkIDs(q *score.Query, docs docset.Set) error {
	byValue, err := q.Segment.IDs.ByValue()
	if err != nil {
		return err
	}
	for ordinal := q.Segment.IDs.Values.Len() - 1; ordinal >= 0 && !c.full(); ordinal-- {
		for doc := range byValue.Docs(ordinal, ordinal+1) {
			if docs.Has(doc) {
				c.queue.Add(doc)
			}
		}
	}
	return nil
}

// walkField gives the queue documents in the order of a field, until it has had
// enough. It stops only between values, since later keys decide among equal ones.
func (c *Collector) walkField(field *sortColumn, docs docset.Set) error {
	docs = c.sets.Clone(docs) // those that have not been given
	defer c.sets.Free(docs)
	if field.valueColumn != nil {
		byValue, err := field.ByValue()
		if err != nil {
			return err
		}
		for place, last := 0, -1; place < field.end; place++ {
			ordinal := field.ordinalAt(place)
			if shared := field.placeOf(ordinal); shared != last {
				if c.full() {
					return nil
				}
				last = shared
			}
			for doc := range byValue.Docs(ordinal, ordinal+1) {
				if docs.Remove(doc) {
					c.queue.Add(doc)
				}
			}
		}
	}
	if !c.full() { // those without a value come last
		c.queue.AddAll(docs)
	}
	return nil
}

// walkWordCounts chooses among the documents that hold each number of words in
// turn, until the queue has had enough.
func (c *Collector) walkWordCounts(q *score.Query, docs docset.Set, depth int) error {
	key := c.top.keys[depth].words
	for place := 0; place <= key.most && !c.full(); place++ {
		tier := c.sets.Clone(docs)
		key.counts.Keep(tier, key.mirror(place))
		err := c.choose(q, tier, tier.Count(), depth+1)
		c.sets.Free(tier)
		if err != nil {
			return err
		}
		c.queue.Flush() // so that the next tier's threshold does not apply to this one
	}
	return nil
}

// KeepReaching removes from docs those that score less than least.
func (c *Collector) KeepReaching(ctx context.Context, q *score.Query, docs docset.Set, least float64, exhaustive bool) error {
	rest := c.sets.Clone(docs)
	defer c.sets.Free(rest)
	clear(docs)
	c.queue.Start(ctx, q, score.Goal{Threshold: least}, setSink(docs))
	if exhaustive || c.queue.Few(rest.Count()) {
		c.queue.AddAll(rest)
	} else {
		c.maxScore.Run(c.queue, rest)
	}
	return c.queue.Finish()
}

// A setSink is a score.Sink that keeps every document which reaches the threshold.
type setSink docset.Set

func (s setSink) Take(docs []uint32, scores []float64, threshold float64) float64 {
	for i, doc := range docs {
		if scores[i] >= threshold {
			docset.Set(s).Add(doc)
		}
	}
	return threshold
}
