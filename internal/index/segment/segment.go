// Package segment builds, merges and reads the immutable files that an index is
// made of. A segment holds some documents and all that is needed to search
// them; it knows nothing of deletions or of other segments.
// docs/format.md gives the layout.
package segment

import (
	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/packed"
	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/vocab"
)

// The parts of a segment.
const (
	partDocuments = iota
	partPostings
	partVocabulary
	partFields
	partIDs
	partPages
	partSources
	partCount
)

// A Segment is an open segment file. Documents are numbered from 0 in the order
// in which they were added. It is safe from many goroutines, and the strings
// that it returns point into the file unless a method says otherwise.
type Segment struct {
	Stored
	File       *checked.File
	Docs       int
	Vocabulary *vocab.Vocabulary
	Fields     []*Field // in the order of their names

	postings packed.Region
	sizes    [partCount]int
}

// Open reads a segment's list of parts and fields, and nothing else.
func Open(file *checked.File) (*Segment, error) {
	parts, err := readParts(file)
	if err != nil {
		return nil, err
	}
	s := &Segment{File: file, postings: parts[partPostings]}
	for i, part := range parts {
		s.sizes[i] = part.Len()
	}
	if s.Stored, err = openStored(parts); err != nil {
		return nil, err
	}
	if s.Vocabulary, err = vocab.Open(parts[partVocabulary].Unchecked(), parts[partVocabulary]); err != nil {
		return nil, err
	}
	return s, s.openFields(parts[partFields])
}

func readParts(file *checked.File) (parts [partCount]packed.Region, err error) {
	body := packed.NewRegion(file.Body(), file)
	for i := range parts {
		if parts[i], err = body.Part(i); err != nil {
			return parts, err
		}
	}
	return parts, nil
}

// Lists appends the lists of the term or stem whose postings are at offset.
func (s *Segment) Lists(dst []postings.List, offset int) ([]postings.List, error) {
	return postings.Read(dst, &s.postings, offset)
}

// Sizes says how many bytes of a segment serve each purpose.
type Sizes struct{ Documents, Postings, Vocabulary, Columns int }

// Sizes returns the sizes of the segment's parts.
func (s *Segment) Sizes() Sizes {
	return Sizes{
		s.sizes[partDocuments], s.sizes[partPostings], s.sizes[partVocabulary],
		s.sizes[partFields] + s.sizes[partIDs] + s.sizes[partPages] + s.sizes[partSources],
	}
}
