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

// A Segment is an open segment file. Documents are numbered from 0 in the order
// in which they were added. It is safe from many goroutines, and the strings
// that it returns point into the file unless a method says otherwise.
type Segment struct {
	Stored
	File       *checked.File
	Format     int
	Analysis   string // the version that made its words; format 1 leaves that to the manifest
	Docs       int
	Vocabulary *vocab.Vocabulary
	Fields     []*Field // in the order of their names

	postings packed.Region
	regions  map[string]packed.Region // of the parts that this release knows
}

// Open reads a segment's directory and its list of fields, and nothing else.
func Open(file *checked.File) (*Segment, error) {
	directory, body, err := readDirectory(file)
	if err != nil {
		return nil, err
	}
	s := &Segment{File: file, Format: directory.Format, Analysis: directory.Analysis}
	if s.regions, err = directory.locate(file.Name(), body); err != nil {
		return nil, err
	}
	for _, p := range parts {
		if region, ok := s.regions[p.name]; ok {
			if err := p.open(s, region); err != nil {
				return nil, err
			}
		}
	}
	return s, nil
}

// Older reports whether the segment has an earlier format, or lacks a part that
// this release writes. It can be searched as it is, and a merge brings it forward.
func (s *Segment) Older() bool { return s.Format < Format || len(s.regions) < len(parts) }

// Lists appends the lists of the term or stem whose postings are at offset.
func (s *Segment) Lists(dst []postings.List, offset int) ([]postings.List, error) {
	return postings.Read(dst, &s.postings, offset)
}

// Sizes says how many bytes of a segment serve each purpose.
type Sizes struct{ Documents, Postings, Vocabulary, Columns int }

// Sizes returns the sizes of the segment's parts.
func (s *Segment) Sizes() Sizes {
	size := func(part string) int { return s.regions[part].Len() }
	return Sizes{
		Documents: size(partDocuments), Postings: size(partPostings), Vocabulary: size(partVocabulary),
		Columns: size(partFields) + size(partIDs) + size(partPages) + size(partSources),
	}
}
