package segment

import (
	"bytes"
	"strings"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/docstore"
)

// Stored is a segment's documents as they were given. All else in the segment
// can be made again from them.
type Stored struct {
	Documents docstore.Store

	// IDs has each document's id, Pages the page of each section, and Sources
	// what SourceValue makes of each document that has a source.
	IDs, Pages, Sources *column.Column
}

// An ownColumn is one of the columns that a segment has besides those of its fields.
type ownColumn int

const (
	ownIDs ownColumn = iota
	ownPages
	ownSources
	ownColumns // their number
)

func (s *Stored) column(own ownColumn) **column.Column {
	return [...]**column.Column{ownIDs: &s.IDs, ownPages: &s.Pages, ownSources: &s.Sources}[own]
}

// Reread returns the segment's documents with every block still to be verified.
// A search trusts a block that passed once, perhaps months ago. A writer must not,
// or it would store what has gone bad since under a checksum that matches.
func (s *Segment) Reread() (*Stored, error) {
	fresh := &Segment{File: s.File.Unverified()}
	err := checked.Protect(s.File.Name(), func() error {
		for _, p := range parts {
			switch p.name {
			case partDocuments, partIDs, partPages, partSources:
				if err := p.open(fresh, s.regions[p.name].GuardedBy(fresh.File)); err != nil {
					return err
				}
			}
		}
		return nil
	})
	return &fresh.Stored, err
}

// Document returns a copy of a document, with its id, page and source.
func (s *Stored) Document(reader *docstore.Reader, doc uint32) (document.Document, error) {
	id, err := s.IDs.First(doc)
	if err != nil {
		return document.Document{}, err
	}
	page, err := s.Pages.First(doc)
	if err != nil {
		return document.Document{}, err
	}
	origin, err := s.Sources.First(doc)
	if err != nil {
		return document.Document{}, err
	}
	data, err := reader.Document(&s.Documents, doc)
	if err != nil {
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
