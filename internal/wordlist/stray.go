package wordlist

import "strings"

// Stray returns the first entry that looks like no word or name, if most are
// like that. Any line can be an entry, so nothing else shows that the wrong file
// was given, or a table with no heading.
func (l *List) Stray() (entry string, found bool) {
	strays := 0
	for _, word := range l.Words {
		if isStray(word) {
			if strays++; strays == 1 {
				entry = word
			}
		}
	}
	return entry, 2*strays > len(l.Words)
}

// isStray recognises markup, prose, and a row of cells with a number among them.
func isStray(entry string) bool {
	const spacesInProse = 8
	if strings.HasPrefix(entry, `{"`) || strings.HasPrefix(entry, "<") || strings.Count(entry, " ") >= spacesInProse {
		return true
	}
	if strings.ContainsAny(entry, ",;") {
		for cell := range strings.FieldsFuncSeq(entry, func(r rune) bool { return r == ',' || r == ';' }) {
			if isDigits(cell) {
				return true
			}
		}
	}
	return false
}
