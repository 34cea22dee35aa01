package shard

import (
	"cmp"
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/plan"
)

// An occurrence is a place in one field where a candidate, or a run of them, stands.
type occurrence struct {
	doc        uint32
	start, end uint32 // positions
	gaps       uint16 // other words inside it
	after      uint16 // how many further slots it fills

	weight float64 // the product of its candidates' weights
	value  float64 // what it adds to a title's bonus
}

// occurrences returns where a clause's candidates stand in a field of docs, in
// the order of document and start. With leading, it leaves out a candidate that
// began in an earlier slot. The result may be given back to v.runs.
func (v *view) occurrences(cl *clause, field int, docs []uint32, leading bool) (_ []occurrence, err error) {
	found, probe := v.runs.get(), v.newProbe(docs)
	defer v.freeProbe(probe)
	for i := range cl.candidates {
		c := &cl.candidates[i]
		if leading && c.Before > 0 || listIn(c.lists, field) == nil {
			continue
		}
		like := occurrence{after: uint16(c.After), weight: c.Weight, value: plan.TitleWeight(c.Weight) * cl.IDF * float64(1+c.After)}
		if c.Phrase != nil {
			found, err = v.appendRuns(found, c, field, probe, like)
		} else {
			found, err = v.appendPositions(found, c, field, probe, like)
		}
		if err != nil {
			return nil, err
		}
	}
	return v.arrange(found, docs), v.ctx.Err()
}

func listIn(lists []postings.List, field int) *postings.List {
	for i := range lists {
		if lists[i].Field == field {
			return &lists[i]
		}
	}
	return nil
}

// appendRuns appends a phrase's occurrences, each with the index of its document in docs.
func (v *view) appendRuns(dst []occurrence, c *candidate, field int, docs *postings.Probe, like occurrence) ([]occurrence, error) {
	v.hits = listIn(c.lists, field).Intersect(v.hits[:0], docs)
	holding := make([]uint32, len(v.hits))
	for i, hit := range v.hits {
		holding[i] = docs.Docs()[hit.Index]
	}
	runs, err := v.align(c.slots, c.Phrase.Slop, field, holding)
	defer v.runs.put(runs)
	for _, run := range runs {
		index, _ := slices.BinarySearch(docs.Docs(), run.doc)
		dst = append(dst, occurrence{uint32(index), run.start, run.end, 0, like.after, run.weight * like.weight, run.weight * like.value})
	}
	return dst, err
}

// appendPositions appends a word's occurrences, each with the index of its document in docs.
func (v *view) appendPositions(dst []occurrence, c *candidate, field int, docs *postings.Probe, like occurrence) ([]occurrence, error) {
	err := v.openTerms(c)
	places := v.places.get()
	for i := 0; i < len(c.terms) && err == nil; i++ {
		t := &c.terms[i]
		if places, err = v.appendPlaces(places[:0], t, field, docs, 0); len(places) == 0 {
			continue
		}
		span := uint32(v.snapshot.Analyzer().Span(t.form))
		for _, p := range places {
			dst = append(dst, occurrence{p.Doc(), p.Position(), p.Position() + span, 0, like.after, like.weight, t.likeness * like.value})
		}
	}
	v.places.put(places)
	return dst, err
}

// appendPlaces appends where a term stands in a field of docs, as List.AppendPlaces does.
func (v *view) appendPlaces(dst []postings.Place, t *term, field int, docs *postings.Probe, shift uint32) ([]postings.Place, error) {
	list := listIn(t.lists, field)
	if list == nil {
		return dst, nil
	}
	v.hits = list.Intersect(v.hits[:0], docs)
	return list.AppendPlaces(dst, v.hits, shift)
}

// arrange orders occurrences, and turns their indexes into documents. Each list
// gave its own in order, so those of several take a counting sort.
func (v *view) arrange(found []occurrence, docs []uint32) []occurrence {
	inOrder := true
	for i := 1; i < len(found) && inOrder; i++ {
		inOrder = postings.At(found[i-1].doc, found[i-1].start) <= postings.At(found[i].doc, found[i].start)
	}
	if !inOrder {
		defer v.runs.put(found)
		found = v.countingSort(found, len(docs))
	}
	for i := range found {
		found[i].doc = docs[found[i].doc]
	}
	return found
}

func (v *view) countingSort(found []occurrence, docs int) []occurrence {
	next := zeroed(v.counts, docs+1)
	for i := range found {
		next[found[i].doc+1]++
	}
	for i := range docs {
		next[i+1] += next[i]
	}
	sorted := slices.Grow(v.runs.get(), len(found))[:len(found)]
	for i := range found {
		sorted[next[found[i].doc]] = found[i]
		next[found[i].doc]++
	}
	from := uint32(0)
	for _, to := range next[:docs] {
		if to-from > 1 {
			slices.SortFunc(sorted[from:to], func(a, b occurrence) int { return cmp.Compare(a.start, b.start) })
		}
		from = to
	}
	v.counts = next
	return sorted
}
