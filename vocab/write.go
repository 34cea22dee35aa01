package vocab

import (
	"cmp"
	"strings"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/packed"
)

// CompareTerms orders terms as a vocabulary numbers them: by word, then by form.
func CompareTerms(a, b Term) int {
	if c := cmp.Compare(a.Word, b.Word); c != 0 {
		return c
	}
	return cmp.Compare(a.Form, b.Form)
}

// NewDictionary builds the dictionary of the words of terms, which are in order.
// It is the slow half of a vocabulary, and needs no statistics.
func NewDictionary(terms []Term) (*approx.Dictionary, error) {
	words := make([]string, 0, len(terms))
	for i := range terms {
		if i == 0 || terms[i].Word != terms[i-1].Word {
			words = append(words, terms[i].Word)
		}
	}
	return approx.NewDictionary(words)
}

// Encode returns the bytes that Open reads. Terms are in the order of
// CompareTerms and stems in bytewise order, each with at least one term, and
// dictionary comes from NewDictionary.
func Encode(dictionary *approx.Dictionary, terms []Term, stems []Stem) []byte {
	e := encoder{terms: terms, stems: stems}
	e.members, e.starts = GroupByStem(terms, len(stems))
	wordTable := e.encodeWords()
	termTable, forms := e.encodeTerms()
	stemTable, stemTexts := e.encodeStems()
	members := packed.EncodeTable(len(terms), 1, func(i int, row []int) { row[0] = int(e.members[i]) })
	return packed.Join(dictionary.Bytes(), wordTable, termTable, forms, stemTable, stemTexts, members)
}

type encoder struct {
	terms           []Term
	stems           []Stem
	members, starts []uint32 // as GroupByStem gives them
	words           []uint32 // the id of each term's word
}

// encodeWords numbers the words. Nearly every word has one form, so its first
// term is stored as a difference from its own id.
func (e *encoder) encodeWords() []byte {
	e.words = make([]uint32, len(e.terms))
	firsts := make([]uint32, 0, len(e.terms)+1)
	for i := range e.terms {
		if i == 0 || e.terms[i].Word != e.terms[i-1].Word {
			firsts = append(firsts, uint32(i))
		}
		e.words[i] = uint32(len(firsts) - 1)
	}
	firsts = append(firsts, uint32(len(e.terms)))
	return packed.EncodeTable(len(firsts), 1, func(word int, row []int) { row[0] = int(firsts[word]) - word })
}

func (e *encoder) encodeTerms() (table, forms []byte) {
	spelt := spell(len(e.terms), func(i int) (string, bool) { return e.terms[i].Form, e.terms[i].Form != e.terms[i].Word })
	table = packed.EncodeTable(len(e.terms)+1, termColumns, func(i int, row []int) {
		row[termSpelt] = int(spelt.before[i])
		if i < len(e.terms) {
			t := &e.terms[i]
			row[termExtra], row[termStem] = i-int(e.words[i]), int(t.Stem)
			row[termDocs], row[termPostings] = t.Docs, t.Postings
		}
	})
	return table, spelt.encode()
}

func (e *encoder) encodeStems() (table, texts []byte) {
	spelt := spell(len(e.stems), func(s int) (string, bool) {
		_, ok := e.wordStartingWith(s)
		return e.stems[s].Text, !ok
	})
	table = packed.EncodeTable(len(e.stems)+1, stemColumns, func(s int, row []int) {
		row[stemMembers], row[stemSpelt] = int(e.starts[s])-s, int(spelt.before[s])
		if s < len(e.stems) {
			stem := &e.stems[s]
			word, _ := e.wordStartingWith(s)
			row[stemWord], row[stemLength] = int(word), len(stem.Text)
			row[stemDocs], row[stemPostings] = stem.Docs, stem.Postings
		}
	})
	return table, spelt.encode()
}

// wordStartingWith returns a word of stem s that starts with the stem's text.
// Failing that it returns another, as a number near its neighbours' packs well.
func (e *encoder) wordStartingWith(s int) (word uint32, ok bool) {
	for _, term := range e.members[e.starts[s]:e.starts[s+1]] {
		word = e.words[term]
		if strings.HasPrefix(e.terms[term].Word, e.stems[s].Text) {
			return word, true
		}
	}
	return word, false
}

// spellings are the texts of those terms or stems that the dictionary cannot supply.
type spellings struct {
	texts  []string
	before []uint32 // for each row and a closing one, the texts of earlier rows
}

func spell(rows int, at func(row int) (text string, needed bool)) spellings {
	s := spellings{before: make([]uint32, rows+1)}
	for row := range rows {
		if text, needed := at(row); needed {
			s.texts = append(s.texts, text)
		}
		s.before[row+1] = uint32(len(s.texts))
	}
	return s
}

func (s spellings) encode() []byte {
	return packed.EncodeStrings(len(s.texts), func(i int) string { return s.texts[i] })
}

// GroupByStem returns the numbers of terms, grouped by stem: those of stem s
// are members[starts[s]:starts[s+1]].
func GroupByStem(terms []Term, stems int) (members, starts []uint32) {
	members, starts = make([]uint32, len(terms)), make([]uint32, stems+2)
	for i := range terms {
		starts[terms[i].Stem+2]++
	}
	for s := range stems {
		starts[s+2] += starts[s+1]
	}
	for i := range terms {
		next := &starts[terms[i].Stem+1]
		members[*next] = uint32(i)
		*next++
	}
	return members, starts[:stems+1]
}
