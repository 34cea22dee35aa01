// Package segment builds, merges and reads the immutable files that an index is
// made of. A segment holds some documents and all that is needed to search
// them; it knows nothing of deletions or of other segments.
// docs/format.md gives the layout.
package segment

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/docstore"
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
	File       *checked.File
	Docs       int
	Documents  docstore.Store
	Vocabulary *vocab.Vocabulary
	Fields     []*Field // in the order of their names

	// IDs has each document's id, Pages the page of each section, and Sources
	// what SourceValue makes of each document that has a source.
	IDs, Pages, Sources *column.Column

	postings packed.Region
	sizes    [partCount]int
}

// Open reads a segment's list of parts and fields, and nothing else.
func Open(file *checked.File) (*Segment, error) {
	s := &Segment{File: file}
	var parts [partCount]packed.Region
	for i := range parts {
		part, err := packed.NewRegion(file.Body(), file).Part(i)
		if err != nil {
			return nil, err
		}
		parts[i], s.sizes[i] = part, part.Len()
	}
	s.postings = parts[partPostings]
	var errs [6]error
	s.Documents, errs[0] = docstore.Open(parts[partDocuments])
	s.Vocabulary, errs[1] = vocab.Open(parts[partVocabulary].Unchecked(), parts[partVocabulary])
	s.IDs, errs[2] = column.Open(parts[partIDs], nil)
	s.Pages, errs[3] = column.Open(parts[partPages], nil)
	s.Sources, errs[4] = column.Open(parts[partSources], nil)
	errs[5] = s.openFields(parts[partFields])
	return s, cmp.Or(errs[:]...)
}

// Lists appends the lists of the term or stem whose postings are at offset.
func (s *Segment) Lists(dst []postings.List, offset int) ([]postings.List, error) {
	return postings.Read(dst, &s.postings, offset)
}

// Document returns a copy of a document, with its id, page and source.
func (s *Segment) Document(reader *docstore.Reader, doc uint32) (document.Document, error) {
	id, idErr := s.IDs.First(doc)
	page, pageErr := s.Pages.First(doc)
	origin, sourceErr := s.Sources.First(doc)
	data, err := reader.Document(&s.Documents, doc)
	if err := cmp.Or(idErr, pageErr, sourceErr, err); err != nil {
		return document.Document{}, err
	}
	source, fingerprint := SplitSourceValue(strings.Clone(origin))
	return document.Document{
		ID: strings.Clone(id), JSON: bytes.Clone(data), Page: strings.Clone(page),
		Source: source, Fingerprint: fingerprint,
	}, nil
}

// Source returns a copy of a document's source, or "" if it has none.
func (s *Segment) Source(doc uint32) (string, error) {
	value, err := s.Sources.First(doc)
	source, _ := SplitSourceValue(value)
	return strings.Clone(source), err
}

// SourceValue returns what the Sources column holds for a document. With an
// empty fingerprint it is a prefix of the values of that source alone.
func SourceValue(source, fingerprint string) string { return source + "\x00" + fingerprint }

// SplitSourceValue undoes SourceValue.
func SplitSourceValue(value string) (source, fingerprint string) {
	source, fingerprint, _ = strings.Cut(value, "\x00")
	return source, fingerprint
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
