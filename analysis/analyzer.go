// Package analysis turns text into tokens that point back into it.
//
// A word has three shapes. Its form is the word as written, normalised and in
// lower case: "cafés". [Analyzer.Fold] gives the word that typos are matched
// against: "cafes". [Analyzer.Stem] gives the key that groups it with its
// inflections: "cafe". Only [Analyzer.Tokens] runs for every word of a text;
// the other methods are meant to be called once for each distinct form.
//
// Any bytes are valid input, and the memory used does not depend on their length.
package analysis

import (
	"cmp"
	"fmt"
	"strings"
	"sync"
	"unicode"
)

// rules is raised whenever some text would give other tokens, words or stems.
const rules = "1"

// Version names the rules of this package and the Unicode version they apply.
// Tokens made under different versions may not match each other.
func Version() string {
	return rules + "+unicode" + unicode.Version
}

// An Analyzer applies the rules of one language. [New] makes it, and it is safe
// for use by many goroutines.
type Analyzer struct {
	language
	scanners sync.Pool
}

// New returns the Analyzer for a language, named by its ISO 639-1 code, with
// or without a region ("en", "en-GB"), or in English ("english"). The language
// "none" has no stems and no stop words, and "" is English.
func New(language string) (*Analyzer, error) {
	l, ok := findLanguage(cmp.Or(language, "en"))
	if !ok {
		return nil, fmt.Errorf("unknown language %q: use one of %s; none suits any language, without stemming",
			language, strings.Join(Languages(), ", "))
	}
	return &Analyzer{language: l}, nil
}

// Language returns the code that [Languages] lists for the Analyzer's language.
func (a *Analyzer) Language() string { return a.code }
