// Package measure scores one ranking against its judgements. The measures
// have trec_eval's names, parameters and edge cases.
package measure

// The grades of retrieved documents that nobody judged.
const (
	// Unpooled marks a document that the judgements do not list.
	Unpooled = -1
	// Unjudged marks one that they list with a negative grade, as they do
	// when only a sample of the pool was judged.
	Unjudged = -2
)

// A Ranking is all that a measure knows about one topic.
type Ranking struct {
	Grades         []int // of the retrieved documents, best first
	Judged         []int // of all the topic's judged documents, none negative
	Level          int   // the least grade that is relevant, not negative
	CollectionSize int
}

func (r *Ranking) retrieved() int { return len(r.Grades) }

func (r *Ranking) relevant() int { return countFrom(r.Judged, r.Level) }

func (r *Ranking) found() int { return countFrom(r.Grades, r.Level) }

// foundIn counts the relevant documents among the first k.
func (r *Ranking) foundIn(k int) int { return countFrom(r.top(k), r.Level) }

func (r *Ranking) top(k int) []int { return r.Grades[:min(k, len(r.Grades))] }

// relevantRanks returns the ranks, from 1, of the relevant documents among
// the first k.
func (r *Ranking) relevantRanks(k int) []int {
	var ranks []int
	for i, grade := range r.top(k) {
		if grade >= r.Level {
			ranks = append(ranks, i+1)
		}
	}
	return ranks
}

// GradeString spells the first k grades, one character each.
func (r *Ranking) GradeString(k int) string {
	var text []byte
	for _, grade := range r.top(k) {
		switch {
		case grade == Unpooled:
			text = append(text, '-')
		case grade == Unjudged:
			text = append(text, '.')
		case grade > 9:
			text = append(text, '>')
		default:
			text = append(text, '0'+byte(grade))
		}
	}
	return string(text)
}

func countFrom(grades []int, least int) int {
	n := 0
	for _, grade := range grades {
		if grade >= least {
			n++
		}
	}
	return n
}

// ratio is a/b, or 0 when there is nothing to divide by: a topic without
// relevant documents, or without results, scores 0.
func ratio[A, B int | float64](a A, b B) float64 {
	if b == 0 {
		return 0
	}
	return float64(a) / float64(b)
}
