package vocab

import (
	"cmp"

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
// CompareTerms and stems in bytewise order, and dictionary comes from
// NewDictionary.
func Encode(dictionary *approx.Dictionary, terms []Term, stems []Stem) []byte {
	// Nearly every word has one form, so the two numberings are stored as their
	// small difference.
	var extraBefore []uint32 // for each word, its first term less its own number
	extra := make([]uint32, len(terms))
	for i := range terms {
		if i == 0 || terms[i].Word != terms[i-1].Word {
			extraBefore = append(extraBefore, uint32(i-len(extraBefore)))
		}
		extra[i] = uint32(i - (len(extraBefore) - 1))
	}
	extraBefore = append(extraBefore, uint32(len(terms)-len(extraBefore)))
	members, starts := GroupByStem(terms, len(stems))

	return packed.Join(
		dictionary.Bytes(),
		packed.EncodeInts(extraBefore),
		packed.EncodeTable(len(terms), termColumns, func(i, column int) uint64 {
			t := &terms[i]
			return [termColumns]uint64{uint64(extra[i]), uint64(t.Stem), uint64(t.Docs), uint64(t.Postings)}[column]
		}),
		packed.EncodeStrings(len(terms), func(i int) string {
			if terms[i].Form == terms[i].Word {
				return ""
			}
			return terms[i].Form
		}),
		packed.EncodeStrings(len(stems), func(i int) string { return stems[i].Text }),
		packed.EncodeTable(len(stems)+1, stemColumns, func(i, column int) uint64 {
			row := [stemColumns]uint64{stemMembers: uint64(starts[i]) - uint64(i)}
			if i < len(stems) {
				row[stemDocs], row[stemPostings] = uint64(stems[i].Docs), uint64(stems[i].Postings)
			}
			return row[column]
		}),
		packed.EncodeInts(members),
	)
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
