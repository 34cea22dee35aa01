package segment

import (
	"cmp"

	"github.com/nearword/nearword/internal/packed"
)

// A length is that of one field in one document.
type length struct{ doc, words, content uint32 }

// encodeLengths encodes lengths, which are in the order of their documents.
// A field that few documents have lists those; any other has a row for each.
func encodeLengths(lengths []length, docs int) ([]byte, Totals) {
	totals := Totals{Docs: len(lengths)}
	for _, l := range lengths {
		totals.Words += int(l.words)
		totals.Content += int(l.content)
	}
	rows, owners := lengths, lengths
	if 8*len(lengths) >= docs {
		rows, owners = make([]length, docs), nil
		for _, l := range lengths {
			rows[l.doc] = l
		}
	}
	return packed.Join(
		packed.EncodeTable(len(owners), 1, func(i, _ int) uint64 { return uint64(owners[i].doc) }),
		packed.EncodeTable(len(rows), 1, func(i, _ int) uint64 { return uint64(rows[i].words) }),
		packed.EncodeTable(len(rows), 1, func(i, _ int) uint64 { return uint64(rows[i].content) }),
	), totals
}

// Lengths gives the length of one field in each document of a segment.
type Lengths struct{ owners, words, content packed.Ints }

func openLengths(region packed.Region) (*Lengths, error) {
	owners, ownersErr := region.Ints(0)
	words, wordsErr := region.Ints(1)
	content, err := region.Ints(2)
	return &Lengths{owners, words, content}, cmp.Or(ownersErr, wordsErr, err)
}

// Words returns the number of words.
func (l *Lengths) Words(doc uint32) uint32 { return l.at(&l.words, doc) }

// Content returns the number of words other than the language's stop words.
func (l *Lengths) Content(doc uint32) uint32 { return l.at(&l.content, doc) }

func (l *Lengths) at(values *packed.Ints, doc uint32) uint32 {
	i := int(doc)
	if l.owners.Len() > 0 {
		if i = l.owners.Search(doc); i == l.owners.Len() || l.owners.At(i) != doc {
			return 0
		}
	}
	if i >= values.Len() {
		return 0
	}
	return values.At(i)
}

// Contents fills dst with the Content of each of docs, all of which have the field.
func (l *Lengths) Contents(dst, docs []uint32) {
	if l.owners.Len() > 0 {
		for i, doc := range docs {
			dst[i] = l.Content(doc)
		}
		return
	}
	for i, doc := range docs {
		dst[i] = l.content.At(int(doc))
	}
}

// all yields the length in each document that has the field.
func (l *Lengths) all(yield func(length) bool) {
	for i := range l.words.Len() {
		row := length{uint32(i), l.words.At(i), l.content.At(i)}
		if l.owners.Len() > 0 {
			row.doc = l.owners.At(i)
		}
		if row.words > 0 && !yield(row) {
			return
		}
	}
}
