package shard

import (
	"cmp"
	"slices"

	"github.com/nearword/nearword/internal/postings"
)

// bindPhrase finds a phrase's matches, and keeps them as lists like a word's.
func (v *view) bindPhrase(c *candidate) (err error) {
	if c.slots, err = v.bindClauses(c.Phrase.Slots); err != nil {
		return err
	}
	for _, field := range fieldsOf(c.slots) {
		matches, err := v.findPhrase(c, field)
		if err != nil {
			return err
		}
		if len(matches) > 0 {
			err = v.keepMatches(c, field, matches)
		}
		v.places.put(matches)
		if err != nil {
			return err
		}
	}
	return nil
}

// fieldsOf returns the fields in which the first of slots occurs, in order.
func fieldsOf(slots []clause) (fields []int) {
	for _, c := range slots[0].candidates {
		for i := range c.lists {
			fields = append(fields, c.lists[i].Field)
		}
	}
	slices.Sort(fields)
	return slices.Compact(fields)
}

func (v *view) findPhrase(c *candidate, field int) ([]occurrence, error) {
	order := rarestFirst(c.slots, field)
	docs, err := v.holdingAll(c.slots, order, field, nil)
	if len(docs) == 0 || err != nil {
		return nil, err
	}
	if rigid, err := v.isRigid(c); err != nil {
		return nil, err
	} else if !rigid {
		return v.alignAll(c, field, docs)
	}
	starts, err := v.rigidStarts(c.slots, order, field, docs)
	weight := 1.0
	for _, slot := range c.slots {
		weight *= slot.candidates[0].Weight
	}
	matches := v.places.get()
	for _, start := range starts {
		matches = append(matches, occurrence{doc: uint32(start >> 32), weight: weight})
	}
	return matches, err
}

// alignAll is align for any number of documents, with memory for a part of them.
func (v *view) alignAll(c *candidate, field int, docs []uint32) ([]occurrence, error) {
	const atOnce = 1 << 14
	matches := v.places.get()
	for some := range slices.Chunk(docs, atOnce) {
		runs, err := v.align(c.slots, c.Phrase.Slop, field, some)
		if err != nil {
			return nil, err
		}
		matches = append(matches, runs...)
		v.places.put(runs)
	}
	return matches, nil
}

func (v *view) keepMatches(c *candidate, field int, matches []occurrence) error {
	n := len(matches)
	draft := postings.Draft{Field: field, Docs: v.numbers.take(n)[:0], Freqs: v.numbers.take(n)[:0]}
	weights := make([]float64, 0, n)
	for i, m := range matches {
		if i == 0 || m.doc != matches[i-1].doc {
			draft.Docs = append(draft.Docs, m.doc)
			draft.Freqs = append(draft.Freqs, 0)
			weights = append(weights, 0)
		}
		last := len(weights) - 1
		draft.Freqs[last]++
		weights[last] = max(weights[last], m.weight)
	}
	list, err := v.encoder.List(draft, v.fields[field].lengths.Content)
	c.lists, c.weights = append(c.lists, list), append(c.weights, weights)
	return err
}

// isRigid reports whether each word of a phrase has one candidate, at a fixed
// distance from the start. Most do, and need none of align's generality.
func (v *view) isRigid(c *candidate) (bool, error) {
	for _, slot := range c.slots {
		word := &slot.candidates[0]
		if c.Phrase.Slop > 0 || len(slot.candidates) > 1 || word.Phrase != nil || word.Before+word.After > 0 {
			return false, nil
		}
		err := v.openTerms(word)
		if err != nil || slices.ContainsFunc(word.terms, func(t term) bool { return v.snapshot.Analyzer().Span(t.form) != 1 }) {
			return false, err
		}
	}
	return true, nil
}

// rigidStarts returns the keys of the places where a rigid phrase starts. The rarest
// word proposes them, and each other word is read only where some are left.
func (v *view) rigidStarts(slots []clause, order []int, field int, docs []uint32) (starts []uint64, err error) {
	defer func() { v.keys = starts }()
	starts = v.keys[:0]
	err = v.eachPositions(&slots[order[0]].candidates[0], field, docs, func(index uint32, positions []uint32) {
		for _, position := range positions {
			if offset := uint32(order[0]); position >= offset {
				starts = append(starts, key(docs[index], position-offset))
			}
		}
	})
	slices.Sort(starts)
	starts = slices.Compact(starts)
	for i := 1; i < len(order) && len(starts) > 0 && err == nil; i++ {
		starts, err = v.confirm(starts, &slots[order[i]].candidates[0], uint64(order[i]), field)
	}
	return starts, cmp.Or(err, v.ctx.Err())
}

// confirm keeps the starts that have a word at an offset from them.
func (v *view) confirm(starts []uint64, word *candidate, offset uint64, field int) ([]uint64, error) {
	docs, firsts := v.numbers.take(len(starts))[:0], v.numbers.take(len(starts))[:0]
	for i, start := range starts {
		if i == 0 || start>>32 != starts[i-1]>>32 {
			docs, firsts = append(docs, uint32(start>>32)), append(firsts, uint32(i))
		}
	}
	v.docs = zeroed(v.docs, len(starts))
	confirmed := v.docs
	err := v.eachPositions(word, field, docs, func(index uint32, positions []uint32) {
		for i := int(firsts[index]); i < len(starts) && len(positions) > 0; {
			switch found := key(docs[index], positions[0]); {
			case starts[i]+offset > found:
				positions = positions[1:]
			case starts[i]+offset == found:
				confirmed[i] = 1
				fallthrough
			default:
				i++
			}
		}
	})
	kept := 0
	for i, start := range starts {
		starts[kept] = start
		kept += int(confirmed[i]) // 0 or 1, which spares a branch
	}
	return starts[:kept], err
}

// eachPositions calls visit for each of a word's terms in each of docs that has it.
func (v *view) eachPositions(word *candidate, field int, docs []uint32, visit func(index uint32, positions []uint32)) error {
	probe := v.newProbe(docs)
	defer v.freeProbe(probe)
	for i := range word.terms {
		if err := v.termPositions(&word.terms[i], field, probe, visit); err != nil {
			return err
		}
	}
	return nil
}
