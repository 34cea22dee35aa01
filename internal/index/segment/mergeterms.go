package segment

import (
	"cmp"
	"container/heap"
	"context"
	"slices"

	"github.com/nearword/nearword/vocab"
)

// A termCursor steps through those terms of an input that a surviving document holds.
type termCursor struct {
	input  *mergeInput
	number int // of the input
	next   uint32
	term   vocab.Term
}

func (c *termCursor) advance(r *mergeReader) (ok bool, err error) {
	for !ok && err == nil && int(c.next) < c.input.Vocabulary.Terms() {
		c.term, err = c.input.Vocabulary.Term(c.next)
		c.next++
		if err == nil {
			ok, err = c.input.holdsLive(r, c.term.Postings)
		}
	}
	return ok, err
}

// A termQueue is a heap of cursors, by term and then by input.
type termQueue []*termCursor

func (q termQueue) Len() int      { return len(q) }
func (q termQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *termQueue) Push(c any)   { *q = append(*q, c.(*termCursor)) }

func (q termQueue) Less(i, j int) bool {
	return cmp.Or(q[i].term.Compare(q[j].term), q[i].number-q[j].number) < 0
}

func (q *termQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// enqueue moves a cursor on, and queues it unless it has ended.
func (q *termQueue) enqueue(c *termCursor, r *mergeReader) error {
	ok, err := c.advance(r)
	if ok {
		heap.Push(q, c)
	}
	return err
}

// numberTerms lists the terms that a surviving document holds, and their stems.
func (m *Merge) numberTerms(ctx context.Context) error {
	var (
		queue termQueue
		stems []string // of each term
	)
	for i, in := range m.inputs {
		if err := queue.enqueue(&termCursor{input: in, number: i}, &m.readers[0]); err != nil {
			return err
		}
	}
	for len(queue) > 0 {
		c := heap.Pop(&queue).(*termCursor)
		if len(m.terms) == 0 || m.terms[len(m.terms)-1].Form != c.term.Form {
			stem, err := c.input.Vocabulary.Stem(c.term.Stem)
			if err != nil {
				return err
			}
			stems = append(stems, stem.Text)
			m.terms = append(m.terms, vocab.Term{Form: c.term.Form, Word: c.term.Word})
			m.starts = append(m.starts, uint32(len(m.records)))
		}
		m.terms[len(m.terms)-1].Docs += c.term.Docs
		m.records = append(m.records, inputRecord{c.number, c.term.Postings})
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := queue.enqueue(c, &m.readers[0]); err != nil {
			return err
		}
	}
	m.starts = append(m.starts, uint32(len(m.records)))
	m.stems = numberStems(m.terms, func(term uint32) string { return stems[term] })
	return nil
}

// holdsLive reports whether the postings at offset have a surviving document.
func (in *mergeInput) holdsLive(r *mergeReader, offset int) (bool, error) {
	if in.whole {
		return true, nil
	}
	lists, err := in.Lists(r.lists[:0], offset)
	if err != nil {
		return false, err
	}
	r.lists = lists
	for i := range lists {
		if err := lists[i].Load(); err != nil {
			return false, err
		}
		for block := range lists[i].Blocks() {
			docs, _ := lists[i].Decode(block, &r.block)
			if slices.ContainsFunc(docs, in.keeps) {
				return true, nil
			}
		}
	}
	return false, nil
}
