package shard

import (
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
)

// bindPhrase finds a phrase's matches, and keeps them as lists like a word's.
func (v *view) bindPhrase(c *candidate) (err error) {
	if c.slots, err = v.bindClauses(c.Phrase.Slots); err != nil {
		return err
	}
	for _, field := range v.fieldsOf(&c.slots[0]) {
		matches, err := v.findPhrase(c, field)
		if err == nil && len(matches.Docs) > 0 {
			var list postings.List
			list, err = v.encoder.List(matches.Draft, v.fields[field].lengths.Content, v.records.Take)
			c.lists, c.weights = append(c.lists, list), append(c.weights, matches.weights)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// fieldsOf returns the fields in which a clause occurs, in order.
func (v *view) fieldsOf(cl *clause) []int {
	fields := v.ints.Room(4)
	for i := range cl.candidates {
		for j := range cl.candidates[i].lists {
			fields = append(fields, cl.candidates[i].lists[j].Field)
		}
	}
	slices.Sort(fields)
	return slices.Compact(fields)
}

// phraseMatches has, for each document, how often a phrase is in one field and how
// well its best match there fits.
type phraseMatches struct {
	postings.Draft
	weights []float64
}

// add takes a match, in the order of documents.
func (m *phraseMatches) add(doc uint32, weight float64) {
	if last := len(m.Docs) - 1; last >= 0 && m.Docs[last] == doc {
		m.Freqs[last]++
		m.weights[last] = max(m.weights[last], weight)
		return
	}
	m.Docs, m.Freqs, m.weights = append(m.Docs, doc), append(m.Freqs, 1), append(m.weights, weight)
}

func (v *view) newPhraseMatches(field, room int) phraseMatches {
	return phraseMatches{
		postings.Draft{Field: field, Docs: v.numbers.Room(room), Freqs: v.numbers.Room(room)},
		v.weights.Room(room),
	}
}

func (v *view) findPhrase(c *candidate, field int) (matches phraseMatches, err error) {
	order := v.rarestFirst(c.slots, field)
	if order == nil {
		return matches, nil
	}
	if rigid, err := v.isRigid(c); err != nil {
		return matches, err
	} else if rigid {
		return v.findRigid(c.slots, order, field)
	}
	docs, err := v.holdingAll(c.slots, order, field, nil)
	if err != nil {
		return matches, err
	}
	const atOnce = 1 << 14 // documents, whose occurrences are all in memory
	matches = v.newPhraseMatches(field, len(docs))
	for some := range slices.Chunk(docs, atOnce) {
		runs, err := v.align(c.slots, c.Phrase.Slop, field, some)
		if err != nil {
			return matches, err
		}
		for _, run := range runs {
			matches.add(run.doc, run.weight)
		}
		v.runs.put(runs)
	}
	return matches, nil
}
