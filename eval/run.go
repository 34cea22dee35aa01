package eval

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Hit is a retrieved document.
type Hit struct {
	ID    string
	Score float64
}

// A Run holds the hits of one system for each topic. The zero value is empty.
type Run struct {
	// Name is the run's tag, which is the last column of its file.
	Name string

	topics   []string
	rankings map[string]*ranking
}

// A ranking holds the hits for one topic, in the order of their arrival. It has
// no pointer for each, so that millions of them cost the collector nothing.
type ranking struct {
	ids     strings.Builder // end to end
	entries []entry
}

type entry struct {
	score float64
	idEnd uint32
	line  uint32 // in the run's file, if it has one
}

// Topics returns the ids of the topics that have hits, in the run's order.
func (r *Run) Topics() []string { return slices.Clone(r.topics) }

// Hits returns the hits for a topic as trec_eval ranks them: by falling score,
// and equal scores by falling id.
func (r *Run) Hits(topic string) []Hit { return r.rankings[escapeTopicID(topic)].sorted(nil) }

// Add gives a topic its hits, best first.
//
// Evaluation tools ignore that order and sort by score, which some of them,
// trec_eval 9 for one, read with only 32 bits. So Add rounds each score to 32
// bits, and lowers it by the least step where the order would otherwise change.
func (r *Run) Add(topic string, hits []Hit) error {
	ranking, err := newRanking(hits)
	if err != nil {
		return fmt.Errorf("topic %s: %w", topic, err)
	}
	return r.put(escapeTopicID(topic), ranking)
}

func (r *Run) put(topic string, k *ranking) error {
	switch {
	case topic == "":
		return errors.New("a topic has no id")
	case r.rankings[topic] != nil:
		return fmt.Errorf("topic %s is in the run twice", topic)
	case k == nil:
		return nil
	case r.rankings == nil:
		r.rankings = map[string]*ranking{}
	}
	r.topics, r.rankings[topic] = append(r.topics, topic), k
	return nil
}

// newRanking returns nil for no hits, since a run's file cannot tell a topic
// without hits from one that was not searched.
func newRanking(hits []Hit) (*ranking, error) {
	if len(hits) == 0 {
		return nil, nil
	}
	k := &ranking{entries: make([]entry, 0, len(hits))}
	aboveID, aboveScore := "", float32(math.Inf(1))
	for _, hit := range hits {
		id, score := escapeID(hit.ID), min(float32(hit.Score), aboveScore)
		if score == aboveScore && id >= aboveID {
			score = math.Nextafter32(score, float32(math.Inf(-1)))
		}
		if id == "" || !finite(hit.Score) || !finite(float64(score)) {
			return nil, fmt.Errorf("a run cannot hold the hit %q with the score %v", hit.ID, hit.Score)
		}
		k.ids.WriteString(id)
		k.entries = append(k.entries, entry{score: widen(score), idEnd: uint32(k.ids.Len())})
		aboveID, aboveScore = id, score
	}
	if _, second, found := k.duplicate(map[string]int{}); found {
		return nil, fmt.Errorf("document %s is retrieved twice", k.id(second))
	}
	return k, nil
}

// widen returns the value that a 64-bit reader gives to the shortest digits of x.
func widen(x float32) float64 {
	wide, _ := strconv.ParseFloat(strconv.FormatFloat(float64(x), 'g', -1, 32), 64)
	return wide
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func (k *ranking) id(i int) string {
	start := uint32(0)
	if i > 0 {
		start = k.entries[i-1].idEnd
	}
	return k.ids.String()[start:k.entries[i].idEnd]
}

// duplicate finds two entries with one id. It clears and uses seen.
func (k *ranking) duplicate(seen map[string]int) (first, second int, found bool) {
	clear(seen)
	for i := range k.entries {
		if first, found := seen[k.id(i)]; found {
			return first, i, true
		}
		seen[k.id(i)] = i
	}
	return 0, 0, false
}

// sorted returns the hits, best first, in the space of buf. k may be nil.
func (k *ranking) sorted(buf []Hit) []Hit {
	hits := buf[:0]
	if k == nil {
		return hits
	}
	for i, e := range k.entries {
		hits = append(hits, Hit{k.id(i), e.score})
	}
	slices.SortFunc(hits, func(a, b Hit) int {
		if a.Score != b.Score {
			return cmp.Compare(b.Score, a.Score)
		}
		return strings.Compare(b.ID, a.ID)
	})
	return hits
}

// Write writes the run in TREC form: "topic Q0 document rank score name".
func (r *Run) Write(w io.Writer) error {
	out, name := bufio.NewWriter(w), escapeID(cmp.Or(r.Name, "run"))
	var hits []Hit
	for _, topic := range r.topics {
		hits = r.rankings[topic].sorted(hits)
		for i, hit := range hits {
			score := strconv.FormatFloat(hit.Score, 'f', -1, 64)
			if _, err := fmt.Fprintf(out, "%s Q0 %s %d %s %s\n", topic, hit.ID, i+1, score, name); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}
