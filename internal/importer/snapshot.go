package importer

import (
	"crypto/sha256"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/invertedindex"
)

// eachDeleted visits the documents with a source that before has and after lacks.
// Both are snapshots of one batch, so after starts with the segments of before.
// The strings point into the segments, and last as long as before does.
func eachDeleted(before, after *invertedindex.Snapshot, visit func(id, source string) error) error {
	set, later := segment.SetOf(before), segment.SetOf(after).Segments
	return set.Read(func() error {
		for i, seg := range set.Segments {
			if later[i].Count() == seg.Count() {
				continue
			}
			for doc := range uint32(seg.Docs) {
				if !isLive(seg, doc) || isLive(later[i], doc) {
					continue
				}
				value, err := seg.Sources.First(doc)
				if err != nil {
					return err
				}
				source, _ := segment.SplitSourceValue(value)
				if source == "" {
					continue
				}
				id, err := seg.IDs.First(doc)
				if err != nil {
					return err
				}
				if err := visit(id, source); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// eachOfSource visits the documents that a snapshot has from a source, oldest first.
func eachOfSource(snapshot *invertedindex.Snapshot, source string, visit func(seg *segment.Live, doc uint32) error) error {
	set := segment.SetOf(snapshot)
	return set.Read(func() error {
		for _, seg := range set.Segments {
			from, to, err := seg.Sources.PrefixRange(segment.SourceValue(source, ""))
			if err != nil {
				return err
			}
			if from == to {
				continue
			}
			byValue, err := seg.Sources.ByValue()
			if err != nil {
				return err
			}
			for doc := range byValue.Docs(from, to) {
				if !isLive(seg, doc) {
					continue
				}
				if err := visit(seg, doc); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func isLive(seg *segment.Live, doc uint32) bool {
	deleted := seg.Deleted()
	return int(doc/64) >= len(deleted) || deleted[doc/64]&(1<<(doc%64)) == 0
}

// countDocuments counts a source's documents as a search does: all the sections of
// a page are one.
func countDocuments(snapshot *invertedindex.Snapshot, source string) (n int, err error) {
	pages := map[string]bool{}
	err = eachOfSource(snapshot, source, func(seg *segment.Live, doc uint32) error {
		page, err := seg.Pages.First(doc)
		if page == "" {
			n++
		} else {
			pages[page] = true
		}
		return err
	})
	return n + len(pages), err
}

// countCopies counts the pages that say the same as an earlier one of them.
func countCopies(snapshot *invertedindex.Snapshot, pages []string) (int, error) {
	var reader docstore.Reader
	defer reader.Release()
	distinct := map[string]bool{}
	for _, page := range pages {
		digest := sha256.New()
		err := eachOfSource(snapshot, page, func(seg *segment.Live, n uint32) error {
			doc, err := seg.Document(&reader, n)
			if err != nil {
				return err
			}
			for _, member := range document.Members(doc.JSON) {
				if member.Key != "id" && member.Key != document.AddressField {
					digest.Write(member.Value)
				}
			}
			return nil
		})
		if err != nil {
			return 0, err
		}
		distinct[string(digest.Sum(nil))] = true
	}
	return len(pages) - len(distinct), nil
}
