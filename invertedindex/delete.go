package invertedindex

import (
	"github.com/nearword/nearword/internal/filter"
	"github.com/nearword/nearword/internal/index/segment"
)

// Delete deletes the document with the given id or, if the id is a page's, all
// of its sections. It reports whether there was any.
func (b *Batch) Delete(id string) (found bool, err error) {
	err = b.do(func() error {
		inPage, err := b.deletePage(id)
		if err != nil {
			return err
		}
		byID, err := b.deleteID(id)
		found = inPage || byID
		return err
	})
	return found, err
}

func (b *Batch) deleteID(id string) (found bool, _ error) {
	if n, ok := b.pending.find(id); ok {
		b.pending.deleted.Add(n)
		found = true
	}
	for i, seg := range b.segments {
		stored, err := b.reread(seg)
		if err != nil {
			return false, err
		}
		docs, err := seg.find(stored.IDs, id)
		if err != nil {
			return false, err
		}
		found = b.remove(i, docs) > 0 || found
	}
	return found, nil
}

func (b *Batch) deletePage(page string) (found bool, _ error) {
	if b.pending.builder != nil && b.pending.builder.HasPage(page) { // only a segment can list its sections
		if err := b.flush(); err != nil {
			return false, err
		}
	}
	for i, seg := range b.segments {
		stored, err := b.reread(seg)
		if err != nil {
			return false, err
		}
		docs, err := seg.find(stored.Pages, page)
		if err != nil {
			return false, err
		}
		for _, doc := range docs {
			id, err := stored.IDs.First(doc)
			if err != nil {
				return false, err
			}
			_, replaced := b.pending.find(id) // by a document that is not of this page
			found = found || !replaced
		}
		b.remove(i, docs)
	}
	return found, nil
}

// DeleteWhere deletes the documents that pass a filter, the batch's own included,
// and counts them. Like a search it refuses a field that the index lacks, with
// which "yaer != 1950" would delete everything. A filter that is refused leaves
// the batch as it was.
func (b *Batch) DeleteWhere(text string) (n int, err error) {
	parsed, refusal := filter.ParseRequired(text)
	if refusal != nil {
		return 0, refusal
	}
	err = b.do(func() error {
		if err := b.flush(); err != nil {
			return err
		}
		if !b.allowUnknownFields && liveCount(b.segments) > 0 {
			if refusal = parsed.CheckFields(text, fieldNames(b.segments)); refusal != nil {
				return nil
			}
		}
		for i, seg := range b.segments {
			fresh, err := segment.Open(seg.File.Unverified()) // as reread, but with the fields
			if err != nil {
				return err
			}
			passing, err := parsed.Eval(b.ctx, fresh)
			if err != nil {
				return err
			}
			n += b.remove(i, passing.ToArray())
		}
		return nil
	})
	if err != nil {
		return n, err
	}
	return n, refusal
}

// AllowUnknownFields has DeleteWhere, for the rest of the batch, take a field that
// the index lacks as one that no document has.
func (b *Batch) AllowUnknownFields() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.allowUnknownFields = true
}

// DeleteAll deletes every document, and counts them.
func (b *Batch) DeleteAll() (n int, err error) {
	err = b.do(func() error {
		if err := b.flush(); err != nil {
			return err
		}
		for i, seg := range b.segments {
			n += seg.live.Count()
			if i < b.old {
				b.changes.Removed += seg.live.Count()
			}
		}
		b.segments, b.old, b.validator.fields, b.changed = nil, 0, nil, true
		return nil
	})
	return n, err
}

// remove deletes documents from segment i, in a copy of its deletions that is
// the batch's own, and returns how many of them were live.
func (b *Batch) remove(i int, docs []uint32) (n int) {
	for _, doc := range docs {
		seg := b.segments[i]
		if int(doc) >= seg.Docs || seg.deleted.Contains(doc) {
			continue
		}
		if !b.private[seg] {
			seg = newMember(seg.mapped, seg.deleted.Clone(), fileEntry{})
			b.segments[i], b.private[seg] = seg, true
		}
		seg.deleted.Add(doc)
		n++
	}
	b.changed = b.changed || n > 0
	if i < b.old {
		b.changes.Removed += n
	}
	return n
}
