package match

import (
	"cmp"
	"context"
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/lookup"
)

// This file is the general phrase matcher. It allows gaps, several candidates in
// a slot, and candidates that fill several slots or cover several positions.
//
// Trying every way to fill the slots would take exponential time, so it is dynamic
// programming from left to right. A run is a match of the first i slots. What can
// follow a run depends only on where it ends and how many gaps it has used. Of the
// runs with one end it is therefore enough to keep the one with the fewest gaps,
// and each slot costs one merge of those runs with its own occurrences.

// findSloppy returns the runs that fill all slots in order with at most slop gaps,
// in the order of document and end. The result may be given to Free.
func (p *Phrases) findSloppy(ctx context.Context, field Field, slots []*lookup.Clause, slop int, docs []uint32) ([]Occurrence, error) {
	if len(docs) == 0 {
		return nil, nil
	}
	runs := make([][]Occurrence, len(slots)+1) // runs[i] have filled i slots
	for i, slot := range slots {
		before := bestByEnd(runs[i])
		if i > 0 {
			docs = p.docsOf(before)
		}
		if len(docs) == 0 {
			continue // a candidate that fills several slots may have skipped this one
		}
		next, err := p.findOccurrences(ctx, field, slot, docs, true)
		if err != nil {
			return nil, err
		}
		for _, o := range next {
			ok, filled := true, i+1+int(o.after)
			if i > 0 {
				o, ok, before = extend(before, o, uint32(slop))
			}
			if ok && filled < len(runs) {
				if runs[filled] == nil {
					runs[filled] = p.occurrences.Get()
				}
				runs[filled] = append(runs[filled], o)
			}
		}
		p.Free(next)
		p.Free(runs[i])
	}
	return bestByEnd(runs[len(slots)]), nil
}

func (p *Phrases) docsOf(runs []Occurrence) []uint32 {
	docs := p.docs.Take(len(runs))
	for i := range runs {
		docs[i] = runs[i].Doc
	}
	return slices.Compact(docs)
}

// extend joins o to the best of the runs that it can follow. It also returns the
// runs that a later occurrence could still follow.
func extend(runs []Occurrence, o Occurrence, slop uint32) (best Occurrence, ok bool, rest []Occurrence) {
	for len(runs) > 0 && postings.At(runs[0].Doc, runs[0].End+slop) < postings.At(o.Doc, o.Start) {
		runs = runs[1:]
	}
	for i := 0; i < len(runs) && postings.At(runs[i].Doc, runs[i].End) <= postings.At(o.Doc, o.Start); i++ {
		run := runs[i]
		run.gaps += uint16(o.Start - run.End)
		run.End = o.End
		run.Weight *= o.Weight
		run.Evidence += o.Evidence
		if uint32(run.gaps) > slop {
			continue
		}
		if ok {
			run = better(run, best)
		}
		best, ok = run, true
	}
	return best, ok, runs
}

// better chooses between two runs with one end. The tighter has more slop to
// spare. Two that are alike are the same words, read through other candidates.
func better(a, b Occurrence) Occurrence {
	switch cmp.Or(cmp.Compare(a.gaps, b.gaps), cmp.Compare(a.Start, b.Start)) {
	case 0:
		a.Weight, a.Evidence = max(a.Weight, b.Weight), max(a.Evidence, b.Evidence)
	case 1:
		return b
	}
	return a
}

// bestByEnd orders runs by document and end, and keeps the best for each end.
func bestByEnd(runs []Occurrence) []Occurrence {
	sorted := true
	for i := 1; i < len(runs) && sorted; i++ {
		sorted = postings.At(runs[i-1].Doc, runs[i-1].End) < postings.At(runs[i].Doc, runs[i].End)
	}
	if sorted {
		return runs
	}
	slices.SortFunc(runs, func(a, b Occurrence) int { return cmp.Compare(postings.At(a.Doc, a.End), postings.At(b.Doc, b.End)) })
	best := runs[:1]
	for _, run := range runs[1:] {
		if last := &best[len(best)-1]; last.Doc == run.Doc && last.End == run.End {
			*last = better(*last, run)
		} else {
			best = append(best, run)
		}
	}
	return best
}
