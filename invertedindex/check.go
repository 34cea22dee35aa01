package invertedindex

import (
	"cmp"
	"context"
	"errors"

	"github.com/nearword/nearword/internal/checked"
	"github.com/nearword/nearword/internal/storage"
)

// Check reads all of the index in a folder, and verifies every checksum and that
// the structures agree. Its error joins a DamageError for each damaged file.
// Files that a killed writer left behind are not damage.
func Check(ctx context.Context, dir string) error { return check(ctx, storage.Disk(dir)) }

func check(ctx context.Context, folder storage.Folder) error {
	return withManifest(folder, func(m *manifest) error {
		if m.Generation == 0 {
			return noIndex(folder)
		}
		var (
			errs  []error
			files []*mapped
			sound []*Segment
		)
		for _, entry := range m.Segments { // all are opened first, as a writer may remove them
			deleted, deletionsErr := readDeletions(folder, entry)
			file, err := mapSegment(folder, entry.fileEntry)
			if errs = append(errs, deletionsErr, err); err != nil {
				continue
			}
			defer file.release()
			if files = append(files, file); file.Docs != entry.Docs {
				errs = append(errs, checked.Damagef(file.File.Name(), "it disagrees with the manifest"))
			} else if deletionsErr == nil {
				sound = append(sound, newSegment(file, deleted, entry.Deletions))
			}
		}
		for _, file := range files {
			errs = append(errs, checked.Protect(file.File.Name(), func() error { return file.Verify(ctx) }))
		}
		if err := cmp.Or(ctx.Err(), errors.Join(errs...)); err != nil {
			return err
		}
		return checked.Protect(folder.Path(""), func() error { return checkIDs(sound) })
	})
}

// checkIDs verifies that no two live documents share an id.
func checkIDs(segments []*Segment) error {
	var docs []uint32
	for i, seg := range segments {
		next := make([]int, i+1) // for each segment so far, the first id not yet passed
		for ordinal := range seg.IDs.Values.Len() {
			id, err := seg.IDs.Values.At(ordinal)
			docs = docs[:0]
			for j := 0; j <= i && err == nil; j++ {
				var found bool
				if next[j], found, err = segments[j].IDs.Values.FindFrom(next[j], id); found {
					docs, err = segments[j].liveDocs(docs, segments[j].IDs, next[j], next[j]+1)
				}
			}
			if err != nil {
				return err
			}
			if len(docs) > 1 {
				return checked.Damagef(seg.File.Name(), "%d documents have the id %q", len(docs), id)
			}
		}
	}
	return nil
}
