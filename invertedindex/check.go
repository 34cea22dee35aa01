package invertedindex

import (
	"context"
	"errors"

	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/storage"
)

// Check reads all of the index in a folder, and verifies every checksum and that
// the structures agree. Its error joins a DamageError for each damaged file.
// Files that a killed writer left behind are not damage.
func Check(ctx context.Context, dir string) error {
	if dir == "" {
		return errNoFolder
	}
	return check(ctx, storage.Disk(dir))
}

func check(ctx context.Context, folder storage.Folder) error {
	var segments []*member
	defer func() { releaseAll(segments) }()
	errs := []error{withManifest(folder, nil, func(m *manifest) (err error) {
		releaseAll(segments)
		segments, err = openEach(folder, m)
		return errors.Join(err, m.loadAttachments(folder, &manifest{}))
	})}
	for _, seg := range segments {
		errs = append(errs, checked.Protect(seg.File.Name(), func() error { return seg.Verify(ctx) }))
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := errors.Join(errs...); err != nil {
		return err
	}
	return checked.Protect(folder.Path(""), func() error { return checkIDs(segments) })
}

// openEach opens as many of a commit's segments as it can, and holds each once.
// One whose deletions cannot be read has none.
func openEach(folder storage.Folder, m *manifest) (segments []*member, failures error) {
	if m.Generation == 0 {
		return nil, noIndex(folder)
	}
	for _, entry := range m.Segments {
		deleted, deletionsErr := readDeletions(folder, entry)
		file, err := mapListed(folder, entry, m.Analysis)
		failures = errors.Join(failures, deletionsErr, err)
		if err == nil {
			segments = append(segments, newMember(file, deleted, entry.Deletions))
		}
	}
	return segments, failures
}

// checkIDs verifies that no two live documents share an id.
func checkIDs(segments []*member) error {
	var docs []uint32
	for i, seg := range segments {
		for _, other := range segments[:i+1] {
			err := column.Common(seg.IDs, other.IDs, func(id string, ours, theirs int) (err error) {
				docs, err = seg.liveDocs(docs[:0], seg.IDs, ours, ours+1)
				if err == nil && other != seg {
					docs, err = other.liveDocs(docs, other.IDs, theirs, theirs+1)
				}
				if len(docs) > 1 {
					return checked.Damagef(seg.File.Name(), "%d documents have the id %q", len(docs), id)
				}
				return err
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}
