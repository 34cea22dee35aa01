package invertedindex

import (
	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/internal/index/segment"
)

// rebuild indexes every live document anew, with the batch's settings and the latest
// analysis. Nothing is pending.
func (b *Batch) rebuild() error {
	analyzer, err := segment.NewAnalyzer(b.manifest.Settings.Language, segment.LatestAnalysis)
	if err != nil {
		return err
	}
	b.analyzer, b.manifest.Analysis, b.manifest.carried = analyzer, segment.LatestAnalysis, nil
	earlier, own := b.segments[:b.old], b.segments[b.old:]
	b.segments, b.old, b.changed = nil, 0, true
	if err := b.reindex(earlier); err != nil {
		return err
	}
	b.old = len(b.segments) // earlier commits' documents stay apart from the batch's
	return b.reindex(own)
}

func (b *Batch) reindex(segments []*member) error {
	var reader docstore.Reader
	defer reader.Release()
	for _, seg := range segments {
		stored, err := b.reread(seg)
		if err != nil {
			return err
		}
		for n := range seg.liveNumbers {
			if err := b.ctx.Err(); err != nil {
				return err
			}
			doc, err := stored.Document(&reader, n)
			if err != nil {
				return err
			}
			// The document has its id, even if today's settings would find none in it.
			found := b.validator.walker.Inspect(doc.JSON, b.manifest.Settings.IDField, nil)
			if err := b.insert(doc, found); err != nil {
				return err
			}
		}
	}
	return b.flush()
}
