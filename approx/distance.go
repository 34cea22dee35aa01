package approx

import (
	"fmt"
	"unicode/utf8"
)

// A Metric says which changes count as one edit.
type Metric uint8

const (
	// OSA, optimal string alignment, is Levenshtein with one more edit:
	// swapping two neighbours, which are then not edited again.
	OSA Metric = iota
	// Levenshtein counts inserted, deleted and replaced characters.
	Levenshtein
)

// ParseMetric returns the metric called "osa" or "levenshtein".
func ParseMetric(name string) (Metric, error) {
	for _, m := range []Metric{OSA, Levenshtein} {
		if name == m.String() {
			return m, nil
		}
	}
	return 0, fmt.Errorf("unknown metric %q; use osa or levenshtein", name)
}

// String returns the name that [ParseMetric] takes.
func (m Metric) String() string {
	if m == Levenshtein {
		return "levenshtein"
	}
	return "osa"
}

// Distance returns the least number of edits that turn a into b.
func (m Metric) Distance(a, b string) int {
	// Doubling the limit keeps long, similar strings cheap.
	for limit := wordBits; ; limit *= 2 {
		if distance, ok := m.Within(a, b, limit); ok {
			return distance
		}
	}
}

// Within reports whether a and b are at most limit edits apart, and if so how
// many. Its time grows with their length times limit/64.
func (m Metric) Within(a, b string, limit int) (distance int, ok bool) {
	if len(a) > len(b) {
		a, b = b, a
	}
	limit = min(limit, len(b))
	var p pattern
	p.set(a, m)
	if distance = p.distance(b, limit); distance > limit {
		return 0, false
	}
	return distance, true
}

// firstChar returns the character that s begins with and its size in bytes.
// Invalid bytes get codes past Unicode's, so that they differ from one another
// and from U+FFFD.
func firstChar(s string) (rune, int) {
	c, size := utf8.DecodeRuneInString(s)
	if c == utf8.RuneError && size == 1 {
		c = utf8.MaxRune + rune(s[0])
	}
	return c, size
}

func appendChars(dst []rune, s string) []rune {
	for i := 0; i < len(s); {
		c, size := rune(s[i]), 1
		if c >= utf8.RuneSelf {
			c, size = firstChar(s[i:])
		}
		dst = append(dst, c)
		i += size
	}
	return dst
}
