package invertedindex

import (
	"strings"

	"github.com/nearword/nearword/internal/index/segment"
)

// Sources returns the fingerprint of each source that starts with prefix and
// still has a document.
func (s *Snapshot) Sources(prefix string) (map[string]string, error) {
	sources := map[string]string{}
	err := s.read(func() error {
		for _, seg := range s.segments {
			if err := seg.addSources(sources, prefix); err != nil {
				return err
			}
		}
		return nil
	})
	return sources, err
}

func (s *member) addSources(sources map[string]string, prefix string) error {
	from, to, err := s.Sources.PrefixRange(prefix)
	if err != nil {
		return err
	}
	for ordinal := from; ordinal < to; ordinal++ {
		docs, err := s.liveDocs(nil, s.Sources, ordinal, ordinal+1)
		if err != nil {
			return err
		}
		value, err := s.Sources.Values.At(ordinal)
		if err != nil {
			return err
		}
		if len(docs) > 0 {
			source, fingerprint := segment.SplitSourceValue(strings.Clone(value))
			sources[source] = fingerprint
		}
	}
	return nil
}

// DeleteSource deletes the documents that earlier commits took from a source.
func (b *Batch) DeleteSource(source string) error {
	return b.do(func() error {
		return b.deleteFromSource(source, func(string) bool { return true })
	})
}

// A sourceVersion is a source as it was when it had one fingerprint.
type sourceVersion struct{ source, fingerprint string }

// deleteOtherVersions deletes the documents that earlier commits took from the
// same source with another fingerprint.
func (b *Batch) deleteOtherVersions(v sourceVersion) error {
	return b.deleteFromSource(v.source, func(fingerprint string) bool { return fingerprint != v.fingerprint })
}

func (b *Batch) deleteFromSource(source string, matches func(fingerprint string) bool) error {
	for i, seg := range b.segments[:b.old] {
		stored, err := b.reread(seg)
		if err != nil {
			return err
		}
		from, to, err := stored.Sources.PrefixRange(segment.SourceValue(source, ""))
		if err != nil {
			return err
		}
		for ordinal := from; ordinal < to; ordinal++ {
			value, err := stored.Sources.Values.At(ordinal)
			if err != nil {
				return err
			}
			if _, fingerprint := segment.SplitSourceValue(value); !matches(fingerprint) {
				continue
			}
			docs, err := seg.liveDocs(nil, stored.Sources, ordinal, ordinal+1)
			if err != nil {
				return err
			}
			b.remove(i, docs)
		}
	}
	return nil
}
