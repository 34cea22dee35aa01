package spelling

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Vocabulary is the words that someone may have meant.
type Vocabulary interface {
	// Fold returns the form of a word that the other methods take and give.
	Fold(word string) string

	// Count returns how common a word is, or 0 if it is unknown.
	Count(word string) (float64, error)

	// Total is the sum of all counts, or an estimate of it.
	Total() float64

	// Near returns the words within distance OSA edits of word, or with a
	// prefix that is.
	Near(word string, distance int, prefix bool) ([]Word, error)

	// Written returns a known word as it is usually written.
	Written(word string) (string, error)
}

// A Word is a folded word and its count.
type Word struct {
	Text  string
	Count float64
}

// maxLength is the most characters in a word worth correcting.
const maxLength = 64

// reach returns how many edits a correction may lie from the typed word. In a
// short word few are needed to reach any other.
func reach(typed string) int {
	switch length := utf8.RuneCountInString(typed); {
	case length < 3 || length > maxLength || strings.ContainsFunc(typed, takenAsMeant):
		return 0
	case length < 4:
		return 1
	case length < 7:
		return 2
	}
	return 3
}

// takenAsMeant reports whether a word with this character is never corrected: a
// digit, or a letter of a script whose runs are not single words.
func takenAsMeant(r rune) bool {
	return unicode.IsDigit(r) || r >= utf8.RuneSelf &&
		unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar)
}

// A guess is what may have been meant, and how likely that is.
type guess struct {
	text string
	mass float64
}

func byLikelihood(a, b guess) int {
	return cmp.Or(cmp.Compare(b.mass, a.mass), cmp.Compare(a.text, b.text))
}

// correct returns the likeliest meaning of a folded word: another word, two
// with a space between, or nothing if it should stand.
func correct(v Vocabulary, typed string) (string, error) {
	if count, err := v.Count(typed); err != nil || count > 0 || reach(typed) == 0 {
		return "", err
	}
	words, err := v.Near(typed, reach(typed), false)
	if err != nil {
		return "", err
	}
	guesses, err := splits(v, typed)
	for _, w := range words {
		guesses = append(guesses, guess{w.Text, Mass(Cost(typed, w.Text), w.Count)})
	}
	if err != nil || len(guesses) == 0 {
		return "", err
	}
	return slices.MinFunc(guesses, byLikelihood).text, nil
}

// splits returns the pairs of words that typed runs together. A pair counts as
// often as chance would bring its words side by side.
func splits(v Vocabulary, typed string) (guesses []guess, err error) {
	for at := range typed {
		first, err := v.Count(typed[:at])
		if err != nil {
			return nil, err
		}
		if first == 0 {
			continue
		}
		second, err := v.Count(typed[at:])
		if err != nil {
			return nil, err
		}
		if second > 0 {
			guesses = append(guesses, guess{typed[:at] + " " + typed[at:], Mass(float64(costNoSpace)/costScale, first/v.Total()*second)})
		}
	}
	return guesses, nil
}

// complete returns up to limit words that a folded beginning may be meant for,
// the likeliest first. A beginning says less than a word, so it is allowed an
// edit fewer, unless nothing else is found.
func complete(v Vocabulary, typed string, limit int) ([]guess, error) {
	furthest := min(reach(typed), 2)
	words, err := v.Near(typed, max(reach(typed)-1, 0), true)
	if err == nil && len(words) == 0 && furthest == reach(typed) && furthest > 0 {
		words, err = v.Near(typed, furthest, true)
	}
	guesses := make([]guess, len(words))
	for i, w := range words {
		guesses[i] = guess{w.Text, Mass(PrefixCost(typed, w.Text), w.Count)}
	}
	slices.SortFunc(guesses, byLikelihood)
	return guesses[:min(limit, len(guesses))], err
}
