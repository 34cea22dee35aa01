package segment

import (
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/internal/index/packed"
	"github.com/nearword/nearword/vocab"
)

// A part is one named structure in a segment's file.
type part struct {
	name string

	// optional says that searches give the same hits without the part. A release
	// that does not know it then skips it, where it would otherwise refuse the segment.
	optional bool

	// encode makes the part's bytes, in a new segment and in a merged one alike. It
	// runs once the documents and postings are written; those two have none.
	encode func(*writer) ([]byte, error)

	// open makes the part readable, and should touch few of its bytes. It is not
	// called for a segment that was written before the part was added.
	open func(*Segment, packed.Region) error
}

// The names of the parts that every segment has.
const (
	partDocuments  = "documents"
	partPostings   = "postings"
	partVocabulary = "vocabulary"
	partFields     = "fields"
	partIDs        = "ids"
	partPages      = "pages"
	partSources    = "sources"
)

// parts lists what this release writes, in the order in which it writes and opens them.
var parts = []part{
	{name: partDocuments, open: func(s *Segment, region packed.Region) (err error) {
		s.Documents, err = docstore.Open(region)
		return err
	}},
	{name: partPostings, open: func(s *Segment, region packed.Region) error {
		s.postings = region
		return nil
	}},
	{name: partVocabulary, encode: (*writer).encodeVocabulary, open: func(s *Segment, region packed.Region) (err error) {
		s.Vocabulary, err = vocab.Open(region.Unchecked(), region)
		return err
	}},
	{name: partFields, encode: (*writer).encodeFields, open: (*Segment).openFields},
	ownColumnPart(partIDs, ownIDs),
	ownColumnPart(partPages, ownPages),
	ownColumnPart(partSources, ownSources),
}

func ownColumnPart(name string, own ownColumn) part {
	return part{
		name:   name,
		encode: func(w *writer) ([]byte, error) { return w.ownParts[own], nil },
		open: func(s *Segment, region packed.Region) (err error) {
			*s.column(own), err = column.Open(region, nil)
			return err
		},
	}
}
