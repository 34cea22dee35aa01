// Package vocab holds the words of one segment of an index, with their
// statistics and stems, and finds those that lie near a given word.
//
// A term is a word as the documents write it, accents and all. Terms that fold
// to the same letters share a word, which is what typos are measured against;
// terms that inflect one another share a stem. A vocabulary is one flat run of
// bytes that is read in place, so opening it builds nothing. Its strings point
// into those bytes.
package vocab

import (
	"cmp"
	"fmt"
	"sync"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/index/packed"
)

// A Term is one written form of a word.
type Term struct {
	Form     string // in lower case: "cafés"
	Word     string // folded: "cafes"
	Stem     uint32 // the number of its stem
	Docs     int    // how many documents hold it
	Postings int    // where the index keeps them
}

// Compare orders terms as a vocabulary numbers them: by word, then by form.
func (t Term) Compare(other Term) int {
	if order := cmp.Compare(t.Word, other.Word); order != 0 {
		return order
	}
	return cmp.Compare(t.Form, other.Form)
}

// A Stem is a group of terms that inflect one another.
type Stem struct {
	Text     string
	Docs     int // how many documents hold any of its terms
	Postings int // where the index keeps them, or 0 if only its terms have postings
}

// The parts of a vocabulary, and the columns of its two wide tables.
const (
	partDictionary = iota
	partWords
	partTerms
	partForms
	partStems
	partStemTexts
	partMembers
)

const (
	termExtra = iota // its number less its word's
	termSpelt        // how many earlier terms have a form that is not their word
	termStem
	termDocs
	termPostings
	termColumns
)

const (
	stemMembers = iota // where its terms start in partMembers, less its number
	stemSpelt          // how many earlier stems are not the start of a word
	stemWord           // the word that starts with it
	stemLength
	stemDocs
	stemPostings
	stemColumns
)

// matcherDepth is the distance that a matcher chosen by name is built for.
// Automatic tolerance seldom goes further, and then the tree answers.
const matcherDepth = 2

// A Vocabulary is safe from many goroutines.
type Vocabulary struct {
	dictionary                   *approx.Dictionary
	words, terms, stems, members packed.Table
	forms, stemTexts             packed.Strings

	mu       sync.Mutex
	matchers map[string]approx.Matcher
}

// Open reads what Encode returned. No byte of data is used before guard, which
// may be nil, has passed it.
func Open(data []byte, guard approx.Guard) (*Vocabulary, error) {
	region := packed.NewRegion(data, guard)
	words, err := region.Part(partDictionary)
	if err != nil {
		return nil, err
	}
	v := &Vocabulary{}
	if v.dictionary, err = approx.OpenDictionary(words.Unchecked(), words); err != nil {
		return nil, err
	}
	if v.words, err = region.Table(partWords, 1); err != nil {
		return nil, err
	}
	if v.terms, err = region.Table(partTerms, termColumns); err != nil {
		return nil, err
	}
	if v.forms, err = region.Strings(partForms); err != nil {
		return nil, err
	}
	if v.stemTexts, err = region.Strings(partStemTexts); err != nil {
		return nil, err
	}
	if v.stems, err = region.Table(partStems, stemColumns); err != nil {
		return nil, err
	}
	v.members, err = region.Table(partMembers, 1)
	return v, err
}

// Dictionary returns the words. Their ids are what WordTerms takes.
func (v *Vocabulary) Dictionary() *approx.Dictionary { return v.dictionary }

// Terms returns the number of terms.
func (v *Vocabulary) Terms() int { return v.terms.Len() - 1 }

// Stems returns the number of stems.
func (v *Vocabulary) Stems() int { return v.stems.Len() - 1 }

// Matcher returns the named matcher over the words. Any but "auto", or "",
// is built in memory on first use.
func (v *Vocabulary) Matcher(name string) (approx.Matcher, error) {
	if name == "" || name == "auto" {
		return v.dictionary, nil
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	if matcher, ok := v.matchers[name]; ok {
		return matcher, nil
	}
	matcher, err := v.dictionary.Matcher(name, approx.MatcherOptions{Depth: matcherDepth})
	if err != nil {
		return nil, err
	}
	v.matchers = map[string]approx.Matcher{name: matcher} // an index uses one at a time
	return matcher, nil
}

// WordTerms returns the numbers [from, to) of a word's terms.
func (v *Vocabulary) WordTerms(word uint32) (from, to uint32, err error) {
	row, err := rowOf(&v.words, "word", word)
	if err != nil {
		return 0, 0, err
	}
	before, after := row.Range(0)
	return word + uint32(before), word + 1 + uint32(after), nil
}

// rowOf returns the nth row of a table that has a closing row.
func rowOf(table *packed.Table, what string, n uint32) (packed.Row, error) {
	if int(n) >= table.Len()-1 {
		return packed.Row{}, fmt.Errorf("no %s %d in a vocabulary of %d", what, n, table.Len()-1)
	}
	return table.Row(int(n))
}

// Term returns the nth term.
func (v *Vocabulary) Term(n uint32) (Term, error) {
	row, err := rowOf(&v.terms, "term", n)
	if err != nil {
		return Term{}, err
	}
	word, err := v.dictionary.Word(n - uint32(row.Get(termExtra)))
	if err != nil {
		return Term{}, err
	}
	t := Term{word, word, uint32(row.Get(termStem)), row.Get(termDocs), row.Get(termPostings)}
	if form, next := row.Range(termSpelt); form < next {
		t.Form, err = v.forms.At(form)
	}
	return t, err
}

// FindStem returns the number of the stem with the given text.
func (v *Vocabulary) FindStem(text string) (n uint32, ok bool, err error) {
	i, ok, err := packed.Find(0, v.Stems(), func(i int) (string, error) {
		row, err := v.stems.Row(i)
		if err != nil {
			return "", err
		}
		return v.stemText(row)
	}, text)
	return uint32(i), ok, err
}

func (v *Vocabulary) stemText(row packed.Row) (string, error) {
	if text, next := row.Range(stemSpelt); text < next {
		return v.stemTexts.At(text)
	}
	word, err := v.dictionary.Word(uint32(row.Get(stemWord)))
	return word[:min(row.Get(stemLength), len(word))], err
}

// Stem returns the nth stem.
func (v *Vocabulary) Stem(n uint32) (Stem, error) {
	row, err := rowOf(&v.stems, "stem", n)
	if err != nil {
		return Stem{}, err
	}
	text, err := v.stemText(row)
	return Stem{text, row.Get(stemDocs), row.Get(stemPostings)}, err
}

// StemTerms appends the numbers of the terms of the nth stem.
func (v *Vocabulary) StemTerms(dst []uint32, n uint32) ([]uint32, error) {
	row, err := rowOf(&v.stems, "stem", n)
	if err != nil {
		return nil, err
	}
	before, after := row.Range(stemMembers)
	for i := int(n) + before; i < int(n)+1+after; i++ {
		member, err := v.members.Row(i)
		if err != nil {
			return nil, err
		}
		dst = append(dst, uint32(member.Get(0)))
	}
	return dst, nil
}
