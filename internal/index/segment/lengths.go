package segment

import (
	"github.com/nearword/nearword/internal/index/packed"
)

// A length is that of one field in one document.
type length struct{ doc, words, content uint32 }

// encodeLengths encodes lengths, which are in the order of their documents.
// A field that few documents have lists those; any other has a row for each.
func encodeLengths(lengths []length, docs int) []byte {
	sparse, rows := 8*len(lengths) < docs, docs
	var owners []uint32
	if sparse {
		rows = len(lengths)
	}
	words, content := make([]uint32, rows), make([]uint32, rows)
	for i, l := range lengths {
		row := int(l.doc)
		if sparse {
			row, owners = i, append(owners, l.doc)
		}
		words[row], content[row] = l.words, l.content
	}
	return packed.Join(packed.EncodeInts(owners), packed.EncodeInts(words), packed.EncodeInts(content))
}

func (l *Lengths) totals() (t Totals) {
	for row := range l.all {
		t.Docs++
		t.Words += int(row.words)
		t.Content += int(row.content)
	}
	return t
}

// Lengths gives the length of one field in each document of a segment.
type Lengths struct{ owners, words, content packed.Ints }

func openLengths(region packed.Region) (*Lengths, error) {
	owners, err := region.Ints(0)
	if err != nil {
		return nil, err
	}
	words, err := region.Ints(1)
	if err != nil {
		return nil, err
	}
	content, err := region.Ints(2)
	return &Lengths{owners, words, content}, err
}

// Words returns the number of words.
func (l *Lengths) Words(doc uint32) uint32 { return l.at(&l.words, doc) }

// Content returns the number of words other than the language's stop words.
func (l *Lengths) Content(doc uint32) uint32 { return l.at(&l.content, doc) }

func (l *Lengths) at(values *packed.Ints, doc uint32) uint32 {
	i := int(doc)
	if l.owners.Len() > 0 {
		i = l.owners.Search(doc)
		if i == l.owners.Len() || l.owners.At(i) != doc {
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
