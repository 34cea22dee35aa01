package score

import (
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/docset"
)

// MaxScore finds the matches that could reach a queue's threshold, so that the
// others need not be scored. It follows Turtle and Flood's MaxScore (1995), with
// Ding and Suel's bounds for each block (2011).
//
// Put the query's lists in some order. A document that scores at all is in some
// first list, and its score then comes from that list and later ones alone. So each
// list is scanned in turn for the documents that it could lift to the threshold if
// all later lists gave their most. Those are competitive, and get scored. A block
// whose greatest frequency is too low is skipped unread. Once a list and all later
// ones together cannot reach the threshold, no other document can, and the scan ends.
//
// Any order is right. The lists that can score most come first, since their documents
// raise the threshold soonest, and the long lists of common words are then never read.
//
// Signals add to a score too. The documents that earn one are scanned apart, so the
// bounds for all others need not allow for it. A boost only lowers a score, so it leaves
// the upper bounds true.
type MaxScore struct {
	sets  *docset.Pool
	terms termScorers

	competitive []competitor
	greatest    []float64
	block       postings.Block
	lengths     [postings.BlockSize]uint32
}

// A competitor is a document, and the normalised frequency that one list gives it.
type competitor struct {
	frequency float64
	doc       uint32
}

// An extra is the range of what signals add to the documents that are being scanned.
type extra struct{ least, most float64 }

// NewMaxScore returns a MaxScore that borrows sets from a pool.
func NewMaxScore(sets *docset.Pool) *MaxScore { return &MaxScore{sets: sets} }

// Run gives the queue every document of a set that could reach its threshold.
func (m *MaxScore) Run(queue *Queue, docs docset.Set) {
	docs = m.sets.Clone(docs) // those that have not been given
	defer m.sets.Free(docs)
	bounds, later := make([]bound, 0, 4), 0.0
	for _, s := range queue.query.bonuses {
		b := s.values.bound()
		bounds, later = append(bounds, b), later+b.most
		addOutliers(queue, docs, b)
	}
	if booster := queue.query.booster; booster != nil {
		addOutliers(queue, docs, booster.starts.bound())
	}
	m.terms.open(queue.query)
	defer m.terms.close()
	for _, b := range bounds {
		if b.earners != nil {
			m.runAmong(queue, docs, b.earners, extra{b.least, later})
			later = max(later-b.most, 0) // no document that remains earns this signal
		}
	}
	m.scan(queue, docs, extra{})
}

// addOutliers moves the outliers of a bound from docs to the queue.
func addOutliers(queue *Queue, docs docset.Set, b bound) {
	for _, doc := range b.outliers {
		if docs.Remove(doc) {
			queue.Add(doc)
		}
	}
}

// runAmong takes the earners of a signal out of docs, and scans those.
func (m *MaxScore) runAmong(queue *Queue, docs, earners docset.Set, signals extra) {
	among := m.sets.Clone(docs)
	defer m.sets.Free(among)
	among.And(earners)
	docs.AndNot(earners)
	if queue.Few(among.Count()) {
		queue.AddAll(among)
	} else {
		m.scan(queue, among, signals)
	}
}

// scan goes through the lists for the competitive documents of a set.
func (m *MaxScore) scan(queue *Queue, docs docset.Set, signals extra) {
	queue.Flush()
	signals.most *= slack
	for i := 0; i < len(m.terms.sorted) && !queue.Failed(); i++ {
		term := &m.terms.sorted[i]
		switch {
		case term.maxScore+signals.most < queue.Threshold:
			return
		case term.others == 0 && term.least > 0 && queue.Best > 0 && term.list.Count > queue.Best && !queue.Grouped:
			m.scanBestFirst(queue, term, docs, signals)
		default:
			m.scanInOrder(queue, term, docs, signals)
		}
	}
	queue.Flush()
	if queue.Threshold <= signals.most { // even a match that no word scores for may be wanted
		queue.AddAll(docs)
	}
}

// scanInOrder gives the queue a list's competitive documents as it meets them.
func (m *MaxScore) scanInOrder(queue *Queue, term *termScorer, docs docset.Set, signals extra) {
	for block, most := range term.blockMax {
		needed := term.frequencyFor(queue.Threshold - signals.most)
		if most < needed {
			continue
		}
		m.competitive = m.appendCompetitive(m.competitive[:0], term, block, needed, docs)
		for _, c := range m.competitive {
			docs.Remove(c.doc)
			queue.Add(c.doc)
		}
	}
}

// scanBestFirst is scanInOrder for a list that no other word adds to. What the list
// gives a document is then close to its score, and never above it. So the threshold
// can rise before anything is scored, and soonest if the best blocks are read first.
func (m *MaxScore) scanBestFirst(queue *Queue, term *termScorer, docs docset.Set, signals extra) {
	best := topValues{m.greatest[:0], queue.Best}
	for _, most := range term.blockMax {
		best.offer(most)
	}
	promising := slices.Min(best.heap)

	best.heap, m.competitive = best.heap[:0], m.competitive[:0]
	needed := term.frequencyFor(queue.Threshold - signals.most)
	for _, first := range [...]bool{true, false} {
		for block, most := range term.blockMax {
			if (most >= promising) != first || most < needed {
				continue
			}
			known := len(m.competitive)
			m.competitive = m.appendCompetitive(m.competitive, term, block, needed, docs)
			for _, c := range m.competitive[known:] {
				best.offer(c.frequency)
			}
			if len(best.heap) == queue.Best {
				assured := term.least*saturate(best.heap[0], term.k1) + signals.least/slack
				queue.Threshold = max(queue.Threshold, assured*queue.query.leastFactor())
				needed = term.frequencyFor(queue.Threshold - signals.most)
			}
		}
	}
	m.greatest = best.heap
	for _, c := range m.competitive {
		if c.frequency*slack >= needed {
			docs.Remove(c.doc)
			queue.Add(c.doc)
		}
	}
}

// appendCompetitive appends the documents of the set to which a block of a list
// gives at least the needed frequency.
func (m *MaxScore) appendCompetitive(dst []competitor, term *termScorer, block int, needed float64, docs docset.Set) []competitor {
	weight, b, mean := term.norm.weight, term.norm.b, term.norm.meanLength
	// weight × count / (1 - b + b × length / mean) ≥ needed, without dividing
	fixed, perWord := needed*(1-b)/weight, needed*b/mean/weight
	numbers, counts := term.list.DecodeCompetitive(block, &m.block, fixed, perWord)
	lengths := m.lengths[:len(numbers)]
	term.norm.lengths.Contents(lengths, numbers)
	for i, length := range lengths {
		if count := float64(counts[i]); count >= fixed+perWord*float64(length) && docs.Has(numbers[i]) {
			dst = append(dst, competitor{weight * count / lengthNorm(length, b, mean), numbers[i]})
		}
	}
	return dst
}

// topValues keeps the size greatest values that it is offered. Once it is full it is
// a heap, with the least of them first.
type topValues struct {
	heap []float64
	size int
}

func (t *topValues) offer(value float64) {
	if len(t.heap) < t.size {
		t.heap = append(t.heap, value)
		if len(t.heap) == t.size {
			slices.Sort(t.heap)
		}
		return
	}
	if value <= t.heap[0] {
		return
	}
	i := 0
	for child := 1; child < len(t.heap); i, child = child, 2*child+1 {
		if child+1 < len(t.heap) && t.heap[child+1] < t.heap[child] {
			child++
		}
		if t.heap[child] >= value {
			break
		}
		t.heap[i] = t.heap[child]
	}
	t.heap[i] = value
}
