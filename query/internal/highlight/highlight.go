// Package highlight chooses the passage of a text that shows its matches best.
package highlight

import (
	"unicode"
	"unicode/utf8"
)

// A Mark is the bytes of a text that matched a clause of the query.
type Mark struct{ Start, End, Clause int }

// A word is the unit in which a passage is measured: a run without spaces, or
// two characters of a script that has none.
type word struct{ start, end int }

// longestWord cuts runs such as URLs and base64, so that passages stay short.
const longestWord = 32

// Passage returns the bytes [from, to) of the stretch of at most size words that
// has marks of the most clauses, then the most marks, then comes first. Marks are
// in order, and none is cut. Without marks, it is the start of the text.
func Passage(text string, marks []Mark, size int) (from, to int) {
	words := split(text, marks, size)
	if len(words) <= size {
		return 0, len(text)
	}
	first := 0
	if len(marks) > 0 {
		low, high := bestWindow(words, marks, size)
		first = startOf(text, words, low, high, size)
	}
	from, to = words[first].start, words[first+size-1].end
	for _, m := range marks {
		if m.Start < to && m.End > from {
			from, to = min(from, m.Start), max(to, m.End)
		}
	}
	if first == 0 {
		from = 0
	}
	if first+size == len(words) {
		to = len(text)
	}
	return from, to
}

// split returns the words up to a little more than size past the last mark.
func split(text string, marks []Mark, size int) (words []word) {
	lastMark, beyond, weight := 0, 0, 0
	if len(marks) > 0 {
		lastMark = marks[len(marks)-1].End
	}
	for i := 0; i < len(text) && beyond <= size+1; {
		r, width := utf8.DecodeRuneInString(text[i:])
		if i += width; unicode.IsSpace(r) {
			weight = 0
			continue
		}
		if weight == 0 || weight >= longestWord && !unicode.IsMark(r) {
			if words, weight = append(words, word{start: i - width}), 0; i > lastMark {
				beyond++
			}
		}
		words[len(words)-1].end = i
		if weight++; r >= 0x0e00 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana) {
			weight += longestWord / 2
		} else if r >= 0x0e00 && unicode.In(r, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar) {
			weight += longestWord / 6
		}
	}
	return words
}

// bestWindow returns the first and last word of the best run of marks that fits.
func bestWindow(words []word, marks []Mark, size int) (low, high int) {
	at, w := make([]int, len(marks)), 0 // the word of each mark
	for i, m := range marks {
		for w+1 < len(words) && words[w].end <= m.Start {
			w++
		}
		at[i] = w
	}
	clauses := map[int]int{}
	bestClauses, bestMarks, left := 0, 0, 0
	for right, m := range marks {
		for clauses[m.Clause]++; at[right]-at[left] >= size; left++ {
			if clauses[marks[left].Clause]--; clauses[marks[left].Clause] == 0 {
				delete(clauses, marks[left].Clause)
			}
		}
		if n := right - left + 1; len(clauses) > bestClauses || len(clauses) == bestClauses && n > bestMarks {
			bestClauses, bestMarks, low, high = len(clauses), n, at[left], at[right]
		}
	}
	return low, high
}

// startOf returns where to start a passage that holds words low to high: with
// their sentence if that fits, and otherwise with some context on either side.
func startOf(text string, words []word, low, high, size int) int {
	latest := len(words) - size
	for first := low; first > high-size && first >= 0; first-- {
		if first == 0 {
			return 0
		}
		switch last, _ := utf8.DecodeLastRuneInString(text[:words[first-1].end]); last {
		case '.', '!', '?', '。', '！', '？':
			return min(first, latest)
		}
	}
	return min(max(low-(size-(high-low+1))/2, 0), latest)
}
