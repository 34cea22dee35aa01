package shard

import (
	"cmp"
	"github.com/nearword/nearword/query/internal/plan"
	"slices"

	"github.com/nearword/nearword/internal/postings"
)

// This file finds words in sequence, for phrases, titles and proximity.

// An occurrence is a place in one field where a candidate, or a run of them, stands.
type occurrence struct {
	index      uint32 // of the document, in the slice that was searched
	start, end uint32 // positions
	gaps       uint32 // other words inside it
	after      uint32 // how many further slots it fills

	weight float64 // the product of its candidates' weights
	value  float64 // what it adds to a title's bonus
}

// holdingAll returns the documents that hold a candidate of every slot in a
// field and, if there is one, pass the test. It looks at no positions.
func (v *view) holdingAll(slots []clause, field int, test func(doc uint32) bool) ([]uint32, error) {
	type sized struct {
		*clause
		count int
	}
	order := make([]sized, len(slots))
	for i := range slots {
		order[i].clause = &slots[i]
		for list := range slots[i].listsIn(field) {
			order[i].count += list.Count
		}
		if order[i].count == 0 {
			return nil, nil
		}
	}
	slices.SortFunc(order, func(a, b sized) int { return cmp.Compare(a.count, b.count) })

	docs := make([]uint32, 0, order[0].count)
	for list := range order[0].listsIn(field) {
		docs = list.AppendDocs(docs)
	}
	if test != nil {
		docs = slices.DeleteFunc(docs, func(doc uint32) bool { return !test(doc) })
	}
	slices.Sort(docs)
	docs = slices.Compact(docs)
	for _, slot := range order[1:] {
		v.hits = v.hits[:0]
		for list := range slot.listsIn(field) {
			v.hits = list.Intersect(v.hits, docs)
		}
		v.docs = v.docs[:0]
		for _, hit := range v.hits {
			v.docs = append(v.docs, docs[hit.Index])
		}
		slices.Sort(v.docs)
		if docs = append(docs[:0], slices.Compact(v.docs)...); len(docs) == 0 {
			break
		}
	}
	return docs, v.ctx.Err()
}

// occurrences returns where a clause's candidates stand in a field of docs, in
// the order of document and start. With leading, it leaves out a candidate that
// began in an earlier slot.
func (v *view) occurrences(cl *clause, field int, docs []uint32, leading bool) (found []occurrence, err error) {
	for i := range cl.candidates {
		c := &cl.candidates[i]
		if leading && c.Before > 0 || !slices.ContainsFunc(c.lists, func(l postings.List) bool { return l.Field == field }) {
			continue
		}
		first := len(found)
		if c.Phrase != nil {
			var inner []occurrence
			inner, err = v.align(c.slots, c.Phrase.Slop, field, docs)
			for _, o := range inner {
				found = append(found, occurrence{index: o.index, start: o.start, end: o.end, weight: o.weight, value: o.weight})
			}
		} else {
			found, err = v.appendPositions(found, c, field, docs)
		}
		if err != nil {
			return nil, err
		}
		for j := first; j < len(found); j++ {
			o := &found[j]
			o.after = uint32(c.After)
			o.weight *= c.Weight
			o.value *= plan.TitleWeight(c.Weight) * cl.IDF * float64(1+c.After)
		}
	}
	slices.SortFunc(found, func(a, b occurrence) int {
		return cmp.Compare(uint64(a.index)<<32|uint64(a.start), uint64(b.index)<<32|uint64(b.start))
	})
	return found, v.ctx.Err()
}

func (v *view) appendPositions(dst []occurrence, c *candidate, field int, docs []uint32) ([]occurrence, error) {
	err := v.openTerms(c)
	for _, t := range c.terms {
		i := slices.IndexFunc(t.lists, func(l postings.List) bool { return l.Field == field })
		if i < 0 {
			continue
		}
		if v.hits = t.lists[i].Intersect(v.hits[:0], docs); len(v.hits) == 0 {
			continue
		}
		reader, span := t.lists[i].Positions(), uint32(v.snapshot.Analyzer().Span(t.form))
		for _, hit := range v.hits {
			if v.positions, err = reader.Append(v.positions[:0], hit); err != nil {
				return nil, err
			}
			for _, position := range v.positions {
				dst = append(dst, occurrence{index: hit.Index, start: position, end: position + span, weight: 1, value: t.likeness})
			}
		}
	}
	return dst, err
}

// align returns the runs that fill all slots in order with at most slop gaps, in
// the order of document and end. Of the runs with one end it keeps the best.
func (v *view) align(slots []clause, slop, field int, docs []uint32) ([]occurrence, error) {
	if len(docs) == 0 {
		return nil, nil
	}
	runs := make([][]occurrence, len(slots)+1) // runs[i] have filled i slots
	for i := range slots {
		before := bestByEnd(runs[i])
		if runs[i] = nil; i > 0 && len(before) == 0 {
			continue
		}
		next, err := v.occurrences(&slots[i], field, docs, true)
		if err != nil {
			return nil, err
		}
		for _, o := range next {
			ok, filled := true, i+1+int(o.after)
			if i > 0 {
				o, ok, before = extend(before, o, uint32(slop))
			}
			if ok && filled < len(runs) {
				runs[filled] = append(runs[filled], o)
			}
		}
	}
	return bestByEnd(runs[len(slots)]), nil
}

// extend joins o to the best of the runs that it can follow. It also returns the
// runs that a later occurrence could still follow.
func extend(runs []occurrence, o occurrence, slop uint32) (best occurrence, ok bool, rest []occurrence) {
	for len(runs) > 0 && (runs[0].index < o.index || runs[0].index == o.index && runs[0].end+slop < o.start) {
		runs = runs[1:]
	}
	for _, run := range runs {
		if run.index != o.index || run.end > o.start {
			break
		}
		run.gaps, run.end = run.gaps+o.start-run.end, o.end
		run.weight, run.value = run.weight*o.weight, run.value+o.value
		if run.gaps > slop {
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
func better(a, b occurrence) occurrence {
	switch cmp.Or(cmp.Compare(a.gaps, b.gaps), cmp.Compare(a.start, b.start)) {
	case 0:
		a.weight, a.value = max(a.weight, b.weight), max(a.value, b.value)
	case 1:
		return b
	}
	return a
}

func bestByEnd(runs []occurrence) []occurrence {
	slices.SortFunc(runs, func(a, b occurrence) int {
		return cmp.Compare(uint64(a.index)<<32|uint64(a.end), uint64(b.index)<<32|uint64(b.end))
	})
	best := runs[:0]
	for _, run := range runs {
		if last := len(best) - 1; last >= 0 && best[last].index == run.index && best[last].end == run.end {
			best[last] = better(best[last], run)
		} else {
			best = append(best, run)
		}
	}
	return best
}
