package shard

import (
	"cmp"
	"iter"
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/plan"
)

// titleHits are the places where a title earns a bonus, by document and then the
// greatest first.
type titleHits []titleHit

type titleHit struct {
	doc   uint32
	bonus float64
	whole bool
}

func (t titleHits) bonus(doc uint32) float64 {
	if i, ok := slices.BinarySearchFunc(t, doc, func(h titleHit, doc uint32) int { return cmp.Compare(h.doc, doc) }); ok {
		return t[i].bonus
	}
	return 0
}

// findTitles finds the matches that earn a title bonus.
func (v *view) findTitles(matches set) (hits titleHits, err error) {
	if len(v.plan.Title) == 0 {
		return nil, nil
	}
	slots := v.boundClauses.Take(len(v.plan.Title))
	for i, n := range v.plan.Title {
		slots[i] = v.clauses[n]
	}
	for field := range v.fields {
		f := &v.fields[field]
		if f.Field == nil || f.Title == 0 || f.lengths == nil {
			continue
		}
		docs, err := v.holdingAll(slots, v.rarestFirst(slots, field), field, matches)
		if err != nil {
			return nil, err
		}
		runs, err := v.align(slots, 0, field, docs)
		if err != nil {
			return nil, err
		}
		for _, run := range runs {
			hit, err := v.titleHit(f, run)
			if err != nil {
				return nil, err
			}
			if hit.bonus > 0 {
				hits = append(hits, hit)
			}
		}
		v.runs.put(runs)
	}
	slices.SortFunc(hits, func(a, b titleHit) int { return cmp.Or(cmp.Compare(a.doc, b.doc), cmp.Compare(b.bonus, a.bonus)) })
	return hits, nil
}

func (v *view) titleHit(f *viewField, run occurrence) (titleHit, error) {
	share, whole := v.plan.TitleShare(int(run.start), int(run.end), int(f.lengths.Words(run.doc)), int(f.lengths.Content(run.doc)))
	hit := titleHit{run.doc, run.value * f.Title * share, whole}
	if hit.bonus == 0 || f.Title < 1 || v.Pages.Values.Len() == 0 {
		return hit, nil
	}
	page, pageErr := v.Pages.First(run.doc)
	id, err := v.IDs.First(run.doc)
	if page != "" && page != id {
		hit.bonus *= plan.SectionShare
	}
	return hit, cmp.Or(pageErr, err)
}

// addProximity works out the proximity bonus of those entries that get one.
func (s *Local) addProximity(entries []plan.Entry) error {
	if s.plan.Proximity == 0 {
		return nil
	}
	entries = entries[:min(len(entries), plan.ProximityDepth)]
	for _, v := range s.views {
		docs := v.numbers.Room(len(entries))
		for i := range entries {
			if entries[i].Address.Segment == v.number {
				docs = append(docs, entries[i].Address.Doc)
			}
		}
		if len(docs) == 0 {
			continue
		}
		slices.Sort(docs)
		bonuses, err := v.proximity(docs)
		if err != nil {
			return err
		}
		for i := range entries {
			if address := entries[i].Address; address.Segment == v.number {
				index, _ := slices.BinarySearch(docs, address.Doc)
				entries[i].Proximity = bonuses[index]
			}
		}
	}
	return nil
}

// proximity returns the proximity bonus of each of docs. Each pair of consecutive
// query words counts like one more word, which occurs wherever the two are close.
func (v *view) proximity(docs []uint32) ([]float64, error) {
	words := v.plan.Words
	// For each document and pair of words:
	frequencies, weights := v.weights.Take(len(docs)*(len(words)-1)), v.weights.Take(len(docs)*(len(words)-1))
	for field := range v.fields {
		f := &v.fields[field]
		if f.lengths == nil { // no word of the query is in it
			continue
		}
		var left []occurrence
		for i, n := range words {
			right, err := v.occurrences(&v.clauses[n], field, docs, false)
			if err != nil {
				return nil, err
			}
			for doc, near := range closePairs(left, right) {
				index, _ := slices.BinarySearch(docs, doc)
				pair := index*(len(words)-1) + i - 1
				frequencies[pair] += f.normalise(near.count, f.lengths.Content(doc))
				weights[pair] = max(weights[pair], min(near.left*v.clauses[words[i-1]].IDF, near.right*v.clauses[n].IDF))
			}
			v.runs.put(left)
			left = right
		}
		v.runs.put(left)
	}
	bonuses := v.weights.Take(len(docs))
	for pair, frequency := range frequencies {
		if frequency > 0 {
			bonuses[pair/(len(words)-1)] += float64(v.plan.Proximity * weights[pair] * saturate(frequency, v.plan.K1))
		}
	}
	return bonuses, nil
}

// closeness counts the places in one document where one word is close to another,
// and has the greatest weight of each word there.
type closeness struct {
	count       uint32
	left, right float64
}

// closePairs yields each document in which an occurrence of right is close to one of left.
func closePairs(left, right []occurrence) iter.Seq2[uint32, closeness] {
	return func(yield func(uint32, closeness) bool) {
		var near closeness
		counted := -1 // the position that was counted last
		for i, o := range right {
			for len(left) > 0 && postings.At(left[0].doc, left[0].end+plan.ProximityWindow) <= postings.At(o.doc, o.start) {
				left = left[1:]
			}
			for _, other := range left {
				if other.doc != o.doc || other.start >= o.end+plan.ProximityWindow {
					break
				}
				if other.start != o.start && other.end+plan.ProximityWindow > o.start {
					if counted != int(o.start) {
						near.count, counted = near.count+1, int(o.start)
					}
					near.left, near.right = max(near.left, other.weight), max(near.right, o.weight)
				}
			}
			if i+1 < len(right) && right[i+1].doc == o.doc {
				continue
			}
			if near.count > 0 && !yield(o.doc, near) {
				return
			}
			near, counted = closeness{}, -1
		}
	}
}
