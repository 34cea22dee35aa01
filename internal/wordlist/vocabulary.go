package wordlist

import (
	"math"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/spelling"
)

// A Vocabulary is a list with its capitals set aside. It is a
// [spelling.Vocabulary], and safe for use by many goroutines.
type Vocabulary struct {
	dictionary *approx.Dictionary // of the folded words
	counts     []float64
	written    []string
	total      float64
}

// Vocabulary merges the entries that differ only in case. Such a word is
// written in lower case if the list has that form, else in its commonest.
func (l *List) Vocabulary() (*Vocabulary, error) {
	v, folded := &Vocabulary{}, make([]string, len(l.Words))
	least := 1.0
	for i, word := range l.Words {
		folded[i] = v.Fold(word)
		if l.Counts[i] > 0 {
			least = min(least, l.Counts[i])
		}
	}
	var err error
	if v.dictionary, err = approx.NewDictionary(folded); err != nil {
		return nil, err
	}
	v.counts, v.written = make([]float64, v.dictionary.Len()), make([]string, v.dictionary.Len())
	claims := make([]float64, v.dictionary.Len()) // of the written forms so far
	for i, word := range l.Words {
		id, _, err := v.dictionary.Find(folded[i])
		if err != nil {
			return nil, err
		}
		count := max(l.Counts[i], least/2) // a word counted 0 is still a word
		v.counts[id] += count
		v.total += count
		if word == folded[i] {
			count = math.Inf(1)
		}
		if count > claims[id] {
			v.written[id], claims[id] = word, count
		}
	}
	return v, nil
}

// Fold keeps accents, so that a missing one is a mistake to correct.
func (v *Vocabulary) Fold(word string) string {
	return strings.ReplaceAll(strings.ToLower(norm.NFC.String(word)), "’", "'")
}

// Count returns the sum of a folded word's counts.
func (v *Vocabulary) Count(word string) (float64, error) {
	id, ok, err := v.dictionary.Find(word)
	if !ok {
		return 0, err
	}
	return v.counts[id], nil
}

// Total returns the sum of all counts.
func (v *Vocabulary) Total() float64 { return v.total }

// Near returns the folded words in range.
func (v *Vocabulary) Near(word string, distance int, prefix bool) ([]spelling.Word, error) {
	matches, err := v.dictionary.Match(nil, approx.Query{Word: word, Distance: distance, Prefix: prefix})
	if err != nil {
		return nil, err
	}
	words := make([]spelling.Word, len(matches))
	for i, m := range matches {
		words[i].Count = v.counts[m.ID]
		if words[i].Text, err = v.dictionary.Word(m.ID); err != nil {
			return nil, err
		}
	}
	return words, nil
}

// Written returns a folded word as the list has it.
func (v *Vocabulary) Written(word string) (string, error) {
	id, ok, err := v.dictionary.Find(word)
	if !ok {
		return word, err
	}
	return v.written[id], nil
}
