package vocab

import (
	"fmt"
	"strings"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/index/intern"
	"github.com/nearword/nearword/internal/index/packed"
)

// Encode returns the bytes that Open reads. dictionary holds the words of terms,
// which ascend as Term.Compare has it. Stems ascend bytewise, and each has a term.
func Encode(dictionary *approx.Dictionary, terms []Term, stems []Stem) ([]byte, error) {
	if err := check(dictionary, terms, stems); err != nil {
		return nil, err
	}
	e := encoder{terms: terms, stems: stems}
	e.members, e.starts = intern.Group(len(terms), len(stems), func(term int) uint32 { return terms[term].Stem })
	wordTable := e.encodeWords()
	termTable, forms := e.encodeTerms()
	stemTable, stemTexts := e.encodeStems()
	members := packed.EncodeTable(len(terms), 1, func(i int, row []int) { row[0] = int(e.members[i]) })
	return packed.Join(dictionary.Bytes(), wordTable, termTable, forms, stemTable, stemTexts, members), nil
}

func check(dictionary *approx.Dictionary, terms []Term, stems []Stem) error {
	words, used := uint32(0), make([]bool, len(stems))
	for i, t := range terms {
		if i == 0 || t.Word != terms[i-1].Word {
			words++
		}
		switch word, err := dictionary.Word(words - 1); {
		case i > 0 && terms[i-1].Compare(t) >= 0:
			return fmt.Errorf("the term %q is out of order", t.Form)
		case err != nil || word != t.Word:
			return fmt.Errorf("the dictionary does not hold the terms' words alone: it differs at %q", t.Word)
		case int(t.Stem) >= len(stems) || !fits(t.Docs, t.Postings):
			return fmt.Errorf("the stem, documents or postings of the term %q are out of range", t.Form)
		}
		used[t.Stem] = true
	}
	if int(words) != dictionary.Len() {
		return fmt.Errorf("the dictionary has %d words, but the terms have %d", dictionary.Len(), words)
	}
	for i, s := range stems {
		if !used[i] || i > 0 && stems[i-1].Text >= s.Text || !fits(s.Docs, s.Postings) {
			return fmt.Errorf("the stem %q has no term, is out of order, or has numbers out of range", s.Text)
		}
	}
	return nil
}

// fits reports whether a table can hold two numbers.
func fits(a, b int) bool { return uint64(a|b) < 1<<48 }

type encoder struct {
	terms           []Term
	stems           []Stem
	members, starts []uint32 // the terms of each stem, as intern.Group gives them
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
