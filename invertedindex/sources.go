package invertedindex

import (
	"cmp"
	"strings"

	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/internal/mirror"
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
		docs, docsErr := s.liveDocs(nil, s.Sources, ordinal, ordinal+1)
		value, err := s.Sources.Values.At(ordinal)
		if err := cmp.Or(docsErr, err); err != nil {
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
	return b.do(func() error { return b.deleteSource(source) })
}

func (b *Batch) deleteSource(source string) error {
	for i, seg := range b.segments[:b.old] {
		from, to, err := seg.Sources.PrefixRange(segment.SourceValue(source, ""))
		if err != nil {
			return err
		}
		docs, err := seg.liveDocs(nil, seg.Sources, from, to)
		if err != nil {
			return err
		}
		b.remove(i, docs)
	}
	return nil
}

// noteClash tells an import of a document that one source has taken from another.
func (b *Batch) noteClash(older *member, oldDoc uint32, newer *member, id string) error {
	was, err := older.Source(oldDoc)
	if was == "" || err != nil {
		return err
	}
	newDoc, live, findErr := newer.Find(id)
	now, err := newer.Source(newDoc)
	if live && now != "" && now != was {
		(*mirror.ClashesOf(&b.clashes))[mirror.Clash{Old: was, New: now}]++
	}
	return cmp.Or(findErr, err)
}
