package interpret

import (
	"cmp"
	"slices"
	"strings"
)

// OffersChoice reports whether the text has OR, so that it does not ask for all of its words.
func (r *Reading) OffersChoice() bool { return r.hasOr }

// Quote returns some of the plan's clauses as they were typed, in the order of the
// text and each once. A part of a compound stands for all of it. Clauses that overlap
// in the text, as pairs of Chinese characters do, make one word.
func (r *Reading) Quote(clauses []int) (words []string) {
	if len(clauses) == 0 {
		return nil
	}
	all, ranges := r.itemRanges(), make([]textRange, len(clauses))
	for i, clause := range clauses {
		ranges[i] = all[clause]
	}
	seen := map[string]bool{}
	for _, word := range joinOverlaps(ranges) {
		typed := r.text.Text[word.start:word.end]
		if lower := strings.ToLower(typed); !seen[lower] {
			words, seen[lower] = append(words, typed), true
		}
	}
	return words
}

// A textRange is some bytes of the query.
type textRange struct{ start, end int }

// joinOverlaps sorts ranges, and makes one of those that overlap.
func joinOverlaps(ranges []textRange) (joined []textRange) {
	slices.SortFunc(ranges, func(a, b textRange) int { return cmp.Compare(a.start, b.start) })
	for _, next := range ranges {
		if last := len(joined) - 1; last >= 0 && next.start < joined[last].end {
			joined[last].end = max(joined[last].end, next.end)
		} else {
			joined = append(joined, next)
		}
	}
	return joined
}

// itemRanges returns where each item, or the compound that it is part of, was typed.
func (r *Reading) itemRanges() []textRange {
	ranges := make([]textRange, len(r.items))
	var compound textRange // the latest; its parts are items in a row
	for i, it := range r.items {
		first, last := it.word, it.word
		if it.phrase != nil {
			first, last = it.phrase[0], it.phrase[len(it.phrase)-1]
		}
		if first.whole != nil {
			compound = textRange{first.whole.start, first.whole.end}
		}
		if ranges[i] = (textRange{first.start, last.end}); compound.start <= first.start && last.end <= compound.end {
			ranges[i] = compound
		}
	}
	return ranges
}
