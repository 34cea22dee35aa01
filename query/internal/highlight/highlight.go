// Package highlight chooses the passage of a text that shows its matches best.
package highlight

import (
	"iter"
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
	low, high := bestWindow(text, marks, size)
	// Only the words around the window are kept, however long the text is.
	skipped := max(low-size-1, 0)
	words := make([]word, 0, 128)
	for i, w := range split(text) {
		if i > high+size+1 {
			break
		}
		if i >= skipped {
			words = append(words, w)
		}
	}
	if len(words) <= size {
		return 0, len(text)
	}
	first := startOf(text, words, low-skipped, high-skipped, size)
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

// split yields the words of a text with their numbers.
func split(text string) iter.Seq2[int, word] {
	return func(yield func(int, word) bool) {
		n, weight, current := 0, 0, word{}
		for i, width := 0, 0; i < len(text); i += width {
			var r rune
			r, width = utf8.DecodeRuneInString(text[i:])
			space := (r <= ' ' || r >= utf8.RuneSelf) && unicode.IsSpace(r)
			if weight > 0 && (space || weight >= longestWord && !unicode.IsMark(r)) {
				if !yield(n, current) {
					return
				}
				n, weight = n+1, 0
			}
			if space {
				continue
			}
			if weight == 0 {
				current.start = i
			}
			current.end = i + width
			weight += weightOf(r)
		}
		if weight > 0 {
			yield(n, current)
		}
	}
}

// weightOf returns how much of a word a character is, out of longestWord.
func weightOf(r rune) int {
	switch {
	case r < 0x0e00:
		return 1
	case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana):
		return longestWord / 2
	case unicode.In(r, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar):
		return longestWord / 5
	}
	return 1
}

// bestWindow returns the first and last word of the best run of marks that fits.
func bestWindow(text string, marks []Mark, size int) (low, high int) {
	at := make([]int, 0, len(marks)) // the word of each mark
	for i, w := range split(text) {
		for len(at) < len(marks) && marks[len(at)].Start < w.end {
			at = append(at, i)
		}
		if len(at) == len(marks) {
			break
		}
	}
	marks = marks[:len(at)]
	clauses := map[int]int{}
	bestClauses, bestMarks, left := 0, 0, 0
	for right, m := range marks {
		clauses[m.Clause]++
		for ; at[right]-at[left] >= size; left++ {
			if clauses[marks[left].Clause]--; clauses[marks[left].Clause] == 0 {
				delete(clauses, marks[left].Clause)
			}
		}
		if n := right - left + 1; len(clauses) > bestClauses || len(clauses) == bestClauses && n > bestMarks {
			bestClauses, bestMarks = len(clauses), n
			low, high = at[left], at[right]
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
