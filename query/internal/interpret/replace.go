package interpret

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nearword/nearword/internal/english"
	"github.com/nearword/nearword/query/internal/plan"
)

// A replacement respells some bytes of a text.
type replacement struct {
	start, end int
	words      string // as the index has them
	quoted     bool   // several words must be quoted, since an operator applies to them
}

func newReplacement(w *word, c *plan.Candidate) replacement {
	first, last := w.spanOf(c)
	return replacement{first.start, last.end, c.Text(), !w.free}
}

// spanOf returns the first and last of the words that a candidate of w stands for.
func (w *word) spanOf(c *plan.Candidate) (first, last *word) {
	first, last = w, w
	for range c.Before {
		first = first.previous
	}
	for range c.After {
		last = last.next
	}
	return first, last
}

// replace makes some replacements in a text, and leaves all else as it was typed.
// written may be nil.
func (in *Interpreter) replace(text string, replacements []replacement, written func(string) (string, error)) (_ string, err error) {
	var out strings.Builder
	done := 0
	for _, r := range replacements {
		words := strings.Fields(r.words)
		// An ordinary word has capitals only where it starts a sentence or a title.
		if written != nil && slices.ContainsFunc(words, in.profile.mayBeName) {
			for i, form := range words {
				if words[i], err = written(form); err != nil {
					return "", err
				}
			}
		}
		respelt := inTheMannerOf(text[r.start:r.end], strings.Join(words, " "))
		if r.quoted && strings.Contains(respelt, " ") {
			respelt = `"` + respelt + `"`
		}
		out.WriteString(text[done:r.start] + respelt)
		done = r.end
	}
	return out.String() + text[done:], nil
}

func (r *Rules) mayBeName(form string) bool {
	return !r.english || !english.IsOrdinary(r.Analyzer.Fold(form))
}

// inTheMannerOf writes new words as they would be typed in the place of others.
func inTheMannerOf(typed, words string) string {
	if !strings.Contains(typed, "_") {
		words = strings.TrimSpace(strings.ReplaceAll(words, "_", " ")) // new_york, from some address
	}
	for _, ending := range [...]string{"'s", "’s", "'S", "’S"} {
		if strings.HasSuffix(typed, ending) { // few indexes have each word's possessive
			words = strings.TrimSuffix(strings.TrimSuffix(words, "s"), "'") + ending
		}
	}
	initial, size := utf8.DecodeRuneInString(typed)
	switch {
	case !unicode.IsUpper(initial):
		return words
	case size < len(typed) && typed == strings.ToUpper(typed):
		return strings.ToUpper(words)
	case words != strings.ToLower(words): // as the documents write it
		return words
	}
	first, size := utf8.DecodeRuneInString(words)
	return string(unicode.ToTitle(first)) + words[size:]
}
