package approx

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// maxNearestLength is the most characters in the word given to Nearest. With
// no bound on the distance, a longer one would be compared with every word.
const maxNearestLength = 255

// Nearest appends to dst the count words nearest to word, however far they
// are: the nearest first, and equally near ones in bytewise order. The word
// may have up to 255 characters.
func (d *Dictionary) Nearest(dst []Match, word string, metric Metric, count int) ([]Match, error) {
	return d.run(dst, Query{Word: word, Metric: metric}, func(s *search) {
		if len(s.chars) > maxNearestLength {
			s.err = fmt.Errorf("a word of %d characters is too long to find the nearest to; the limit is %d", len(s.chars), maxNearestLength)
			return
		}
		if count > 0 {
			s.nearest(min(count, d.Len()))
		}
	})
}

// nearest searches the BK-tree with a growing radius. The cost rises steeply
// with the radius, so the earlier rounds add little to the last.
func (s *search) nearest(count int) {
	start := len(s.found)
	for s.k = 1; ; s.k += 1 + s.k/4 {
		s.found = s.found[:start]
		s.walkBKTree()
		if len(s.found)-start >= count || s.err != nil {
			break
		}
		if s.k > len(s.words)+len(s.chars) || s.k > math.MaxInt/8 {
			s.damaged(&s.order) // every word is in range, so the tree has lost some
			return
		}
	}
	slices.SortFunc(s.found[start:], func(a, b Match) int {
		return cmp.Or(cmp.Compare(a.Distance, b.Distance), cmp.Compare(a.ID, b.ID))
	})
	s.found = s.found[:min(len(s.found), start+count)]
}
