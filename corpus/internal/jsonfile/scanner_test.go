package jsonfile

import (
	"strings"
	"testing"
)

func TestUnclosedJSONIsNotScannedAgainFromEveryLine(t *testing.T) {
	for _, opening := range []string{`{"a":`, `{"a":[`, `[`, `{"s":"]}","t":{},"a":`} {
		for _, lines := range []int{60, 1000} {
			text := strings.Repeat(opening+"\n", lines)
			s, scanned := scannerOver([]byte(text)), 0
			for _, ok := s.peek(); ok; _, ok = s.peek() {
				value, _ := s.value()
				scanned += len(value)
				s.SkipLine()
			}
			if scanned > 3*len(text) {
				t.Errorf("%d lines of %s were scanned %d times", lines, opening, scanned/len(text))
			}
		}
	}
}
