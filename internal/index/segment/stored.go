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
)

// Stored is a segment's documents as they were given. All else in the segment
// can be made again from them.
type Stored struct {
	Documents docstore.Store

	// IDs has each document's id, Pages the page of each section, and Sources
	// what SourceValue makes of each document that has a source.
	IDs, Pages, Sources *column.Column
}

func openStored(parts [partCount]packed.Region) (s Stored, err error) {
	if s.Documents, err = docstore.Open(parts[partDocuments]); err != nil {
		return s, err
	}
	if s.IDs, err = column.Open(parts[partIDs], nil); err != nil {
		return s, err
	}
	if s.Pages, err = column.Open(parts[partPages], nil); err != nil {
		return s, err
	}
	s.Sources, err = column.Open(parts[partSources], nil)
	return s, err
}

// Reread returns the segment's documents with every block still to be verified.
// A search trusts a block that passed once, perhaps months ago. A writer must not,
// or it would store what has gone bad since under a checksum that matches.
func (s *Segment) Reread() (*Stored, error) {
	var stored Stored
	err := checked.Protect(s.File.Name(), func() error {
		parts, err := readParts(s.File.Unverified())
		if err != nil {
			return err
		}
		stored, err = openStored(parts)
		return err
	})
	return &stored, err
}

// Document returns a copy of a document, with its id, page and source.
func (s *Stored) Document(reader *docstore.Reader, doc uint32) (document.Document, error) {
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
func (s *Stored) Source(doc uint32) (string, error) {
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
