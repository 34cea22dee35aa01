package gcide

import (
	"strings"
	"unicode/utf8"
)

// prose returns an entry on one line, without its pronunciations and the tags
// that name its sources.
func prose(entry string) string {
	var out strings.Builder
	for {
		i := strings.IndexAny(entry, `\[`)
		if i < 0 {
			return strings.Join(strings.Fields(out.String()+entry), " ")
		}
		skip := max(pronunciation(entry[i:]), sourceTag(entry[i:]))
		if skip == 0 {
			i++
		}
		out.WriteString(entry[:i])
		entry = entry[i+skip:]
	}
}

// pronunciation returns the length of a leading `\Um*brel"la\`, or 0.
func pronunciation(text string) int {
	const longest = 80
	inside, _, closed := strings.Cut(text[1:], `\`)
	if text[0] != '\\' || !closed || inside == "" || utf8.RuneCountInString(inside) > longest {
		return 0
	}
	return len(inside) + 2
}

// sourceTag returns the length of a leading "[1913 Webster]" or the like, or 0.
func sourceTag(text string) int {
	const margin = 25 // either side of the name; a longer bracket is an etymology
	inside, _, closed := strings.Cut(text[1:], "]")
	if text[0] != '[' || !closed || strings.Contains(inside, "[") {
		return 0
	}
	for _, name := range []string{"Webster", "WordNet", "PJC"} {
		before, after, found := strings.Cut(inside, name)
		if found && max(utf8.RuneCountInString(before), utf8.RuneCountInString(after)) <= margin {
			return len(inside) + 2
		}
	}
	return 0
}
