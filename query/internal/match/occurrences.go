package match

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/lookup"
)

// An Occurrence is where a candidate, or a run of them, stands in one field.
type Occurrence struct {
	Doc        uint32
	Start, End uint32 // positions

	gaps  uint16 // other words inside it
	after uint16 // how many further slots it fills

	// Weight is the product of its candidates' weights.
	Weight float64
	// Evidence is how much it says that the query was meant: the sum of its words'
	// idf, each times the likeness of its form and the fourth root of its weight.
	// Words in a row all but confirm a guess, which is why the weight counts so little.
	Evidence float64
}

// Occurrences returns where a clause's candidates stand in a field of docs, in the
// order of document and start. The result may be given to Free.
func (p *Phrases) Occurrences(ctx context.Context, field Field, clause *lookup.Clause, docs []uint32) ([]Occurrence, error) {
	return p.findOccurrences(ctx, field, clause, docs, false)
}

// findOccurrences is Occurrences. With startingHere, it leaves out the candidates
// that stand for an earlier slot too.
func (p *Phrases) findOccurrences(ctx context.Context, field Field, clause *lookup.Clause, docs []uint32, startingHere bool) (_ []Occurrence, err error) {
	found, probe := p.occurrences.Get(), p.newProbe(field, docs)
	defer p.freeProbe(probe)
	var previous *lookup.Candidate
	for _, list := range clause.In(field.Number) {
		c := list.Candidate
		if c == previous || startingHere && c.Before > 0 {
			continue
		}
		previous = c
		template := Occurrence{
			after: uint16(c.After), Weight: c.Weight,
			Evidence: math.Sqrt(math.Sqrt(c.Weight)) * clause.IDF * float64(1+c.After),
		}
		if c.Phrase != nil {
			found, err = p.appendPhrase(ctx, found, field, list, probe, template)
		} else {
			found, err = p.appendWord(found, field, c, probe, template)
		}
		if err != nil {
			return nil, err
		}
	}
	return p.arrange(found, docs), ctx.Err()
}

// appendPhrase appends a phrase's occurrences. Each names its document by an index into docs.
func (p *Phrases) appendPhrase(ctx context.Context, dst []Occurrence, field Field, list lookup.FieldList, docs *postings.Probe, template Occurrence) ([]Occurrence, error) {
	p.hits = list.Find(p.hits[:0], docs)
	holding := make([]uint32, len(p.hits))
	for i, hit := range p.hits {
		holding[i] = docs.Docs()[hit.Index]
	}
	runs, err := p.findSloppy(ctx, field, list.Candidate.Slots, list.Candidate.Phrase.Slop, holding)
	defer p.Free(runs)
	for _, run := range runs {
		index, _ := slices.BinarySearch(docs.Docs(), run.Doc)
		dst = append(dst, Occurrence{
			Doc: uint32(index), Start: run.Start, End: run.End, after: template.after,
			Weight: run.Weight * template.Weight, Evidence: run.Weight * template.Evidence,
		})
	}
	return dst, err
}

// appendWord appends a word's occurrences. Each names its document by an index into docs.
func (p *Phrases) appendWord(dst []Occurrence, field Field, c *lookup.Candidate, docs *postings.Probe, template Occurrence) ([]Occurrence, error) {
	terms, err := c.Terms()
	if err != nil {
		return nil, err
	}
	positions := p.positions.Get()
	for i := range terms {
		term := &terms[i]
		if positions, err = p.appendPositions(positions[:0], term, field.Number, docs, 0); err != nil {
			return nil, err
		}
		if len(positions) == 0 {
			continue
		}
		span := uint32(field.Segment.Analyzer.Span(term.Form))
		for _, at := range positions {
			dst = append(dst, Occurrence{
				Doc: at.Doc(), Start: at.Offset(), End: at.Offset() + span, after: template.after,
				Weight: template.Weight, Evidence: term.Likeness * template.Evidence,
			})
		}
	}
	p.positions.Put(positions)
	return dst, nil
}

// appendPositions appends where a term stands in a field of docs, with shift added.
func (p *Phrases) appendPositions(dst []postings.Position, term *lookup.Term, field int, docs *postings.Probe, shift uint32) ([]postings.Position, error) {
	list := lookup.ListIn(term.Lists, field)
	if list == nil {
		return dst, nil
	}
	p.hits = list.Intersect(p.hits[:0], docs)
	return list.AppendPositions(dst, p.hits, shift)
}

// arrange orders occurrences, and turns their indexes into documents. Those of one
// list are in order already, and those of several take a counting sort.
func (p *Phrases) arrange(found []Occurrence, docs []uint32) []Occurrence {
	sorted := true
	for i := 1; i < len(found) && sorted; i++ {
		sorted = postings.At(found[i-1].Doc, found[i-1].Start) <= postings.At(found[i].Doc, found[i].Start)
	}
	if !sorted {
		defer p.Free(found)
		found = p.countingSort(found, len(docs))
	}
	for i := range found {
		found[i].Doc = docs[found[i].Doc]
	}
	return found
}

func (p *Phrases) countingSort(found []Occurrence, docs int) []Occurrence {
	p.counts = arena.Zeroed(p.counts, docs+1)
	next := p.counts
	for i := range found {
		next[found[i].Doc+1]++
	}
	for i := range docs {
		next[i+1] += next[i]
	}
	sorted := slices.Grow(p.occurrences.Get(), len(found))[:len(found)]
	for i := range found {
		sorted[next[found[i].Doc]] = found[i]
		next[found[i].Doc]++
	}
	from := uint32(0)
	for _, to := range next[:docs] {
		if to-from > 1 {
			slices.SortFunc(sorted[from:to], func(a, b Occurrence) int { return cmp.Compare(a.Start, b.Start) })
		}
		from = to
	}
	return sorted
}
