package invertedindex

import (
	"github.com/nearword/nearword/internal/index/segment"
)

// Stats describes an index.
type Stats struct {
	Documents int    `json:"documents"`
	Deleted   int    `json:"deleted"` // documents that still take up room
	Segments  int    `json:"segments"`
	Words     int    `json:"words"` // distinct in each segment, summed
	Language  string `json:"language"`

	// Fields counts the documents that have each field.
	Fields map[string]int `json:"fields"`

	Bytes Sizes `json:"bytes"`

	// Outdated says that the words were made by another version of the text
	// analysis. They are searched with that version until a write has had them
	// re-indexed, so the index lacks what the latest one finds besides.
	Outdated bool `json:"outdated"`

	// OlderSegments counts the segments in the format of an earlier release, which a
	// write has rewritten. They give the same hits meanwhile.
	OlderSegments int `json:"olderSegments,omitempty"`
}

// Sizes says what the bytes of the segments hold.
type Sizes struct {
	Total      int64 `json:"total"`
	Documents  int64 `json:"documents"`
	Postings   int64 `json:"postings"`
	Vocabulary int64 `json:"vocabulary"` // with the structures for typos
	Columns    int64 `json:"columns"`
}

// Stats describes the snapshot.
func (s *Snapshot) Stats() (Stats, error) {
	stats := Stats{
		Documents: s.Len(), Segments: len(s.segments), Language: s.analyzer.Language(),
		Fields: map[string]int{}, Outdated: s.outdated(),
	}
	err := s.read(func() error {
		for _, seg := range s.segments {
			if seg.Older() {
				stats.OlderSegments++
			}
			sizes := seg.Sizes()
			stats.Deleted += seg.Docs - seg.live.Count()
			stats.Words += seg.Vocabulary.Dictionary().Len()
			stats.Bytes.Total += int64(len(seg.mapping.Bytes()))
			stats.Bytes.Documents += int64(sizes.Documents)
			stats.Bytes.Postings += int64(sizes.Postings)
			stats.Bytes.Vocabulary += int64(sizes.Vocabulary)
			stats.Bytes.Columns += int64(sizes.Columns)
			for _, field := range seg.Fields {
				n, err := seg.holders(field)
				if err != nil {
					return err
				}
				if n > 0 {
					stats.Fields[field.Name] += n
				}
			}
		}
		return nil
	})
	return stats, err
}

// holders counts the live documents that have a field. Of prose, whose column
// would be costly to make, it counts those that have a word in it.
func (s *member) holders(field *segment.Field) (n int, err error) {
	if field.Prose {
		totals, err := s.live.Totals(field)
		return totals.Docs, err
	}
	values, err := field.Column()
	if err != nil {
		return 0, err
	}
	byDoc, err := values.ByDoc()
	for entry := 0; err == nil && entry < byDoc.Len(); entry++ {
		if doc := byDoc.Doc(entry); (entry == 0 || doc != byDoc.Doc(entry-1)) && !s.deleted.Contains(doc) {
			n++
		}
	}
	return n, err
}
