package shard

import (
	"cmp"
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
)

// This file finds words in sequence, for phrases and titles.

// rarestFirst returns the numbers of slots, by how many postings each has in a
// field. It returns nil if any has none.
func (v *view) rarestFirst(slots []clause, field int) []int {
	order, counts := v.ints.Take(len(slots)), v.ints.Take(len(slots))
	for i := range slots {
		order[i], counts[i] = i, slots[i].countIn(field)
		if counts[i] == 0 {
			return nil
		}
	}
	slices.SortFunc(order, func(a, b int) int { return counts[a] - counts[b] })
	return order
}

func (c *clause) countIn(field int) (count int) {
	for list := range c.listsIn(field) {
		count += list.Count
	}
	return count
}

// holdingAll returns the documents that hold a candidate of every slot in a
// field and, unless it is nil, are in a set. It looks at no positions.
func (v *view) holdingAll(slots []clause, order []int, field int, among set) ([]uint32, error) {
	if order == nil {
		return nil, nil
	}
	docs := v.holding(&slots[order[0]], field, among)
	for i := 1; i < len(order) && len(docs) > 0; i++ {
		docs = v.keepHolding(docs, &slots[order[i]], field)
	}
	return docs, v.ctx.Err()
}

// holding is holdingAll for one slot.
func (v *view) holding(slot *clause, field int, among set) []uint32 {
	docs, lists := v.numbers.Room(slot.countIn(field)), 0
	for list := range slot.listsIn(field) {
		docs, lists = list.AppendDocs(docs), lists+1
	}
	if among != nil {
		docs = slices.DeleteFunc(docs, func(doc uint32) bool { return !among.has(doc) })
	}
	if lists > 1 {
		docs = v.sortDocs(docs)
	}
	return docs
}

func (v *view) keepHolding(docs []uint32, slot *clause, field int) []uint32 {
	held, probe := zeroed(v.docs, len(docs)), v.newProbe(docs)
	defer v.freeProbe(probe)
	for list := range slot.listsIn(field) {
		v.hits = list.Find(v.hits[:0], probe)
		for _, hit := range v.hits {
			held[hit.Index] = 1
		}
	}
	kept := 0
	for i, doc := range docs {
		docs[kept] = doc
		kept += int(held[i]) // 0 or 1, which spares a branch
	}
	v.docs = held
	return docs[:kept]
}

// align returns the runs that fill all slots in order with at most slop gaps, in
// the order of document and end. Of the runs with one end it keeps the best.
// The result may be given back to v.runs.
func (v *view) align(slots []clause, slop, field int, docs []uint32) ([]occurrence, error) {
	runs := make([][]occurrence, len(slots)+1) // runs[i] have filled i slots
	for i := 0; i < len(slots) && len(docs) > 0; i++ {
		before, wanted := bestByEnd(runs[i]), docs
		if i > 0 {
			wanted = v.docsOf(before)
		}
		if len(wanted) == 0 {
			continue
		}
		next, err := v.occurrences(&slots[i], field, wanted, true)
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
					runs[filled] = v.runs.get()
				}
				runs[filled] = append(runs[filled], o)
			}
		}
		v.runs.put(next)
		v.runs.put(runs[i])
	}
	return bestByEnd(runs[len(slots)]), nil
}

func (v *view) docsOf(runs []occurrence) []uint32 {
	docs := v.numbers.Take(len(runs))
	for i := range runs {
		docs[i] = runs[i].doc
	}
	return slices.Compact(docs)
}

// extend joins o to the best of the runs that it can follow. It also returns the
// runs that a later occurrence could still follow.
func extend(runs []occurrence, o occurrence, slop uint32) (best occurrence, ok bool, rest []occurrence) {
	for len(runs) > 0 && postings.At(runs[0].doc, runs[0].end+slop) < postings.At(o.doc, o.start) {
		runs = runs[1:]
	}
	for i := 0; i < len(runs) && postings.At(runs[i].doc, runs[i].end) <= postings.At(o.doc, o.start); i++ {
		run := runs[i]
		run.gaps += uint16(o.start - run.end)
		run.end = o.end
		run.weight *= o.weight
		run.value += o.value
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
	settled := true
	for i := 1; i < len(runs) && settled; i++ {
		settled = postings.At(runs[i-1].doc, runs[i-1].end) < postings.At(runs[i].doc, runs[i].end)
	}
	if settled {
		return runs
	}
	slices.SortFunc(runs, func(a, b occurrence) int { return cmp.Compare(postings.At(a.doc, a.end), postings.At(b.doc, b.end)) })
	best := runs[:1]
	for _, run := range runs[1:] {
		if last := &best[len(best)-1]; last.doc == run.doc && last.end == run.end {
			*last = better(*last, run)
		} else {
			best = append(best, run)
		}
	}
	return best
}
