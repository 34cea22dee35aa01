package search

import (
	"slices"
	"strings"
	"unicode"
)

// requirePhrases puts a + before each quoted phrase that stands alone, since a
// hit must have those. A query that says how its parts combine is left as it is.
func requirePhrases(text string) string {
	const quotes = `"“”„`
	if !strings.ContainsAny(text, quotes) {
		return text
	}
	var out strings.Builder
	open, afterSpace, outside := -1, true, []rune{}
	from := 0
	for i, r := range text {
		switch quote := strings.ContainsRune(quotes, r); {
		case quote && open < 0:
			if open = i; afterSpace {
				out.WriteString(text[from:i])
				from = i
			}
		case quote:
			if open == from && (open > 0 || afterSpace) {
				out.WriteByte('+')
			}
			open, afterSpace = -1, false
		case open < 0:
			afterSpace, outside = unicode.IsSpace(r), append(outside, r)
		}
	}
	if words := strings.Fields(string(outside)); slices.Contains(words, "OR") || slices.Contains(words, "NOT") {
		return text
	}
	return out.String() + text[from:]
}

// withoutPluses takes what requirePhrases added out of a suggestion.
func withoutPluses(suggestion, typed, searched string) string {
	if typed == searched {
		return suggestion
	}
	return strings.NewReplacer(`+"`, `"`, `+“`, `“`, `+”`, `”`, `+„`, `„`).Replace(suggestion)
}
