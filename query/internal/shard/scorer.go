package shard

import (
	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/plan"
)

// A scorer works out exact scores for a sorted batch of documents, one list at a
// time. Its work follows the postings that the batch shares with the query,
// however many candidates there are.
//
// Every sum is taken in the plan's order and every product is rounded before it
// is added, so a score is the same to the last bit in any segment on any machine.
type scorer struct {
	cells  []cell
	scores []float64

	inField, inCandidate, inClause []uint32 // the cells that each has touched
}

// A cell is one document's running sums. All but score return to zero after use.
type cell struct {
	freq      uint32  // in the field at hand
	held      uint32  // how many of the plan's words the document holds
	length    uint32  // of all fields together, for flat scoring
	frequency float64 // normalised, over the candidate's fields
	fit       float64 // the likeness of its best form, or the weight of its best phrase
	best      float64 // the clause's score
}

func saturate(frequency, k1 float64) float64 { return frequency / (k1 + frequency) }

// normalise returns a field's share of BM25F's frequency.
func (f *viewField) normalise(freq, length uint32) float64 {
	return f.Weight * float64(freq) / lengthNorm(length, f.B, f.Mean)
}

func lengthNorm(length uint32, b, mean float64) float64 {
	return 1 - b + b*float64(max(length, 1))/mean
}

// score returns the scores of docs, which are valid until the next call. Given a
// trace, there is one document, and the trace is filled in.
func (v *view) score(docs []uint32, trace *plan.Trace) ([]float64, error) {
	s := &v.scorer
	s.cells, s.scores = zeroed(s.cells, len(docs)), zeroed(s.scores, len(docs))
	if err := v.measureFlat(docs); err != nil {
		return nil, err
	}
	words, probe := v.plan.Words, v.newProbe(docs)
	defer v.freeProbe(probe)
	for n := range v.clauses {
		cl, isWord := &v.clauses[n], len(words) > 0 && words[0] == n
		if isWord {
			words = words[1:]
		}
		var part *plan.ClauseTrace
		if trace != nil {
			trace.Clauses = append(trace.Clauses, plan.ClauseTrace{Candidate: -1})
			part = &trace.Clauses[n]
		}
		if cl.Boost == 0 {
			continue
		}
		if err := v.scoreClause(cl, probe, part); err != nil {
			return nil, err
		}
		for _, i := range s.inClause {
			c := &s.cells[i]
			s.scores[i], c.best = s.scores[i]+c.best, 0
			if isWord {
				c.held++
			}
		}
	}
	v.addBonuses(docs, trace)
	return s.scores, v.ctx.Err()
}

func (v *view) measureFlat(docs []uint32) error {
	if v.plan.Flat == 0 {
		return nil
	}
	for field, searched := range v.scope(0).has {
		if !searched {
			continue
		}
		if err := v.loadLengths(field); err != nil {
			return err
		}
		for i, doc := range docs {
			v.scorer.cells[i].length += v.fields[field].lengths.Content(doc)
		}
	}
	return nil
}

func (v *view) addBonuses(docs []uint32, trace *plan.Trace) {
	if v.plan.AllBonus == 0 && len(v.titles) == 0 {
		return
	}
	for i, doc := range docs {
		all, title := 0.0, v.titles.bonus(doc)
		if int(v.scorer.cells[i].held) == len(v.plan.Words) {
			all = v.plan.AllBonus
		}
		v.scorer.scores[i] += all + title
		if trace != nil {
			trace.All, trace.Title = all, title
		}
	}
}

// scoreClause leaves the score of the best candidate in each cell that inClause lists.
func (v *view) scoreClause(cl *clause, docs *postings.Probe, trace *plan.ClauseTrace) error {
	s := &v.scorer
	s.inClause = s.inClause[:0]
	for n := range cl.candidates {
		c := &cl.candidates[n]
		if v.sumFrequencies(c, docs); len(s.inCandidate) == 0 {
			continue
		}
		base, share := 1.0, 0.0 // the score's factor is base + share × fit
		if c.Phrase != nil {
			base, share = 0, 1
		} else if c.Stem != "" && len(c.Forms) > 0 && v.plan.Flat == 0 {
			base, share = 1-plan.FormShare, plan.FormShare
			if err := v.findForms(c, docs); err != nil {
				return err
			}
		}
		scale := cl.Boost * cl.IDF * c.Weight
		for _, i := range s.inCandidate {
			cell := &s.cells[i]
			if v.plan.Flat != 0 {
				cell.frequency /= lengthNorm(cell.length, v.plan.FlatB, v.plan.Flat)
			}
			saturation, factor := saturate(cell.frequency, v.plan.K1), base+float64(share*cell.fit)
			if score := scale * saturation * factor; score > cell.best {
				if cell.best == 0 {
					s.inClause = append(s.inClause, i)
				}
				cell.best = score
				if trace != nil {
					*trace = plan.ClauseTrace{Candidate: c.number, Saturation: saturation, Fit: factor, Score: score}
				}
			}
			cell.frequency, cell.fit = 0, 0
		}
	}
	return nil
}

// sumFrequencies leaves a candidate's frequency in each cell that inCandidate lists.
func (v *view) sumFrequencies(c *candidate, docs *postings.Probe) {
	s := &v.scorer
	s.inCandidate, s.inField = s.inCandidate[:0], s.inField[:0]
	for n := range c.lists {
		list := &c.lists[n]
		v.hits = list.Intersect(v.hits[:0], docs)
		for _, hit := range v.hits {
			cell := &s.cells[hit.Index]
			if cell.freq == 0 {
				s.inField = append(s.inField, hit.Index)
			}
			cell.freq += hit.Freq
			if c.weights != nil {
				cell.fit = max(cell.fit, c.weights[n][hit.Rank])
			}
		}
		if n+1 < len(c.lists) && c.lists[n+1].Field == list.Field {
			continue
		}
		f := &v.fields[list.Field]
		for _, i := range s.inField {
			cell := &s.cells[i]
			if cell.frequency == 0 {
				s.inCandidate = append(s.inCandidate, i)
			}
			if v.plan.Flat != 0 {
				cell.frequency += float64(f.Weight * float64(cell.freq))
			} else {
				cell.frequency += f.normalise(cell.freq, f.lengths.Content(docs.Docs()[i]))
			}
			cell.freq = 0
		}
		s.inField = s.inField[:0]
	}
}

// findForms leaves in each cell the likeness of the best of a stem's forms.
func (v *view) findForms(c *candidate, docs *postings.Probe) error {
	if err := v.openTerms(c); err != nil {
		return err
	}
	cells := v.scorer.cells
	if len(c.terms) == 1 {
		for _, i := range v.scorer.inCandidate {
			cells[i].fit = c.terms[0].likeness
		}
		return nil
	}
	for _, t := range c.terms {
		for n := 0; n < len(t.lists) && t.likeness > 0; n++ {
			v.hits = t.lists[n].Intersect(v.hits[:0], docs)
			for _, hit := range v.hits {
				cells[hit.Index].fit = max(cells[hit.Index].fit, t.likeness)
			}
		}
	}
	return nil
}
