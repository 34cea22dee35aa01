package score

import (
	"context"

	"github.com/nearword/nearword/query/internal/docset"
)

const (
	smallestBatch = 16
	fullBatch     = 4096 // documents, whose sums fit a fast cache
	largestBatch  = 1 << 16

	// Scoring a document costs about as much as bounding this many postings.
	scoringCost = 16
)

// A Sink takes scored documents.
type Sink interface {
	// Take is given a batch, of which it keeps those that reach the threshold. It
	// returns the threshold from then on, which is no lower.
	Take(docs []uint32, scores []float64, threshold float64) float64
}

// A Goal says which documents a sink wants.
type Goal struct {
	// Threshold is the score below which a document is of no use.
	Threshold float64
	// Best is how many of the best hits are wanted, or 0 for all that reach the threshold.
	Best int
	// Grouped says that several documents may make one hit.
	Grouped bool
}

// A Queue gathers documents into batches, scores them, and hands them to a Sink.
// Small batches let the threshold rise early. After an error the queue does
// nothing more, and Err reports it.
type Queue struct {
	Goal

	ctx   context.Context
	query *Query
	sink  Sink
	err   error

	pending  []uint32
	batch    int // how many may be pending
	postings int // in all lists that score

	scorer *Scorer
	sets   *docset.Pool
}

// NewQueue returns a queue that scores with scorer, and borrows sets from a pool.
func NewQueue(scorer *Scorer, sets *docset.Pool) *Queue { return &Queue{scorer: scorer, sets: sets} }

// Start readies the queue for one query in one segment.
func (q *Queue) Start(ctx context.Context, query *Query, goal Goal, sink Sink) {
	q.Goal, q.ctx, q.query, q.sink, q.err = goal, ctx, query, sink, nil
	q.pending, q.postings = q.pending[:0], 0
	lists := 0 // scoring a batch visits each of them, however small the batch is
	for _, c := range query.scoringCandidates {
		lists += len(c.Lists)
		for i := range c.Lists {
			q.postings += c.Lists[i].Count
		}
	}
	q.batch = min(max(goal.Best, lists, smallestBatch), largestBatch)
}

// Finish scores what is pending, lets go of the query, and returns the first error.
func (q *Queue) Finish() error {
	q.Flush()
	q.ctx, q.query, q.sink = nil, nil, nil
	return q.err
}

// Failed reports whether there has been an error.
func (q *Queue) Failed() bool { return q.err != nil }

// Few reports whether scoring n hits costs less than finding out which of them need it.
func (q *Queue) Few(n int) bool { return n-q.Best <= max(q.Best, q.postings/scoringCost) }

// Pending returns how many documents wait to be scored.
func (q *Queue) Pending() int { return len(q.pending) }

// Add takes a document that it has not been given before.
func (q *Queue) Add(doc uint32) {
	q.pending = append(q.pending, doc)
	if len(q.pending) >= q.batch {
		q.Flush()
	}
}

// AddAll takes every document of a set, in large batches.
func (q *Queue) AddAll(docs docset.Set) {
	batch := max(q.batch, fullBatch)
	for doc := range docs.All {
		q.pending = append(q.pending, doc)
		if len(q.pending) >= batch {
			q.Flush()
		}
		if q.err != nil {
			return
		}
	}
}

// Flush scores the pending documents now.
func (q *Queue) Flush() {
	docs := q.pending
	q.pending = q.pending[:0]
	if len(docs) == 0 || q.err != nil {
		return
	}
	docs = q.sets.Sort(docs, q.query.Segment.Docs)
	var scores []float64
	if scores, q.err = q.scorer.Score(q.ctx, q.query, docs); q.err == nil {
		q.Threshold = q.sink.Take(docs, scores, q.Threshold)
	}
}
