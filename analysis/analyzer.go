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
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// latestRules is raised whenever some text would give other tokens, words or stems.
// The change must then apply only if language.rules is at least the new number,
// since an index is searched with the rules that made it until it is re-indexed.
const latestRules = 1

// Version names the rules of this package and the Unicode version they apply.
// Tokens made under different versions may not match each other.
func Version() string {
	return strconv.Itoa(latestRules) + "+unicode" + unicode.Version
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
func New(language string) (*Analyzer, error) { return newAnalyzer(language, latestRules) }

// NewVersion is [New] with the rules of a [Version] of this or an earlier release,
// for searching text that was analysed under it. Unicode's tables are always the
// current ones, which differ in rare characters.
func NewVersion(language, version string) (*Analyzer, error) {
	number, _, _ := strings.Cut(version, "+")
	rules, err := strconv.Atoi(number)
	if err != nil || rules < 1 || rules > latestRules {
		return nil, fmt.Errorf("unknown version %q of the text analysis; the latest is %s", version, Version())
	}
	return newAnalyzer(language, rules)
}

func newAnalyzer(language string, rules int) (*Analyzer, error) {
	l, ok := findLanguage(cmp.Or(language, "en"))
	if !ok {
		return nil, fmt.Errorf("unknown language %q: use one of %s; none suits any language, without stemming",
			language, strings.Join(Languages(), ", "))
	}
	l.rules = rules
	return &Analyzer{language: l}, nil
}

// Language returns the code that [Languages] lists for the Analyzer's language.
func (a *Analyzer) Language() string { return a.code }
