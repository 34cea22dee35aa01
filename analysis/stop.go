package analysis

import (
	"strings"
	"sync"
)

// IsStop reports whether form is one of the language's function words, or a
// contraction of them such as "it's" or "qu'il". Accents count: French "thé"
// and Spanish "té" are not stop words.
func (a *Analyzer) IsStop(form string) bool {
	if a.listsStop(form) {
		return true
	}
	first, rest, ok := strings.Cut(form, "'")
	if !ok {
		return false
	}
	if a.possessives && (rest == "d" || rest == "ll" || rest == "m" || rest == "re" || rest == "ve") {
		return a.listsStop(first)
	}
	return a.listsStop(first) && a.IsStop(rest)
}

func (l *language) listsStop(form string) bool {
	form = withoutOptionalMarks(form)
	return l.libraryStop != nil && l.libraryStop(form) || l.stops()[form]
}

// stopSet returns a function that builds the set of words when first called.
func stopSet(words string) func() map[string]bool {
	return sync.OnceValue(func() map[string]bool {
		set := map[string]bool{}
		for word := range strings.FieldsSeq(words) {
			set[word] = true
		}
		return set
	})
}
