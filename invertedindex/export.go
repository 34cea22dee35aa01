package invertedindex

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/checked"
	"github.com/nearword/nearword/internal/docstore"
	"github.com/nearword/nearword/internal/storage"
)

// Export writes the documents of the index in a folder to dst as JSON Lines,
// oldest first, and counts them. It needs nothing of the index but the stored
// documents, so from a damaged one it rescues all that are intact. The error
// then names each damaged file and says how many documents were lost.
func Export(ctx context.Context, dir string, dst io.Writer) (int, error) {
	return export(ctx, storage.Disk(dir), dst)
}

// A remnant is a segment as far as it can still be read.
type remnant struct {
	path    string
	mapping storage.Mapping // nil if the file is missing
	deleted *roaring.Bitmap
	docs    int // -1 if unknown
}

func export(ctx context.Context, folder storage.Folder, dst io.Writer) (total int, err error) {
	var remnants []remnant
	closeAll := func() {
		for _, r := range remnants {
			if r.mapping != nil {
				_ = r.mapping.Close()
			}
		}
		remnants = nil
	}
	defer closeAll()
	listed := false
	damage := withManifest(folder, func(m *manifest) (err error) {
		closeAll()
		if listed = true; m.Generation == 0 {
			return noIndex(folder)
		}
		remnants, err = listedRemnants(folder, m)
		return err
	})
	if _, damaged := errors.AsType[*DamageError](damage); damage != nil && !damaged {
		return 0, damage
	} else if !listed {
		remnants, err = foundRemnants(folder)
		damage = errors.Join(damage, err, errors.New("every segment in the folder was read instead, so documents that were deleted or never committed may be among those rescued"))
	}

	out := bufio.NewWriterSize(dst, 1<<16)
	for _, r := range remnants {
		written, lost, err := r.write(ctx, out)
		if total += written; err != nil {
			return total, err
		}
		if lost > 0 {
			damage = errors.Join(damage, checked.Damagef(r.path, "%d of its documents are lost", lost))
		}
	}
	return total, cmp.Or(out.Flush(), damage)
}

func listedRemnants(folder storage.Folder, m *manifest) (remnants []remnant, damage error) {
	for _, entry := range m.Segments {
		r := remnant{path: folder.Path(entry.Name), docs: entry.Docs}
		var err error
		if r.deleted, err = readDeletions(folder, entry); err != nil {
			r.deleted = roaring.New()
			damage = errors.Join(damage, fmt.Errorf("%w, so %d deleted or replaced documents are among those rescued", err, entry.Deleted))
		}
		if r.mapping, err = folder.Map(entry.Name); errors.Is(err, fs.ErrNotExist) {
			r.mapping, err = nil, checked.Damagef(r.path, "it is missing")
		}
		remnants, damage = append(remnants, r), errors.Join(damage, err)
	}
	return remnants, damage
}

// foundRemnants does without the manifest: it takes every segment in the folder,
// each with its newest deletions.
func foundRemnants(folder storage.Folder) (remnants []remnant, damage error) {
	names, damage := folder.List()
	for _, name := range names {
		if _, ours := fileNumber(name); !ours || !strings.HasSuffix(name, segmentSuffix) {
			continue
		}
		r := remnant{path: folder.Path(name), deleted: roaring.New(), docs: -1}
		for _, other := range names {
			if strings.HasSuffix(other, deletionsEnding(name)) {
				deleted, err := readLooseDeletions(folder, other)
				r.deleted, damage = cmp.Or(deleted, r.deleted), errors.Join(damage, err)
			}
		}
		var err error
		r.mapping, err = folder.Map(name)
		remnants, damage = append(remnants, r), errors.Join(damage, err)
	}
	return remnants, damage
}

func readLooseDeletions(folder storage.Folder, name string) (*roaring.Bitmap, error) {
	data, err := folder.Read(name)
	if err != nil {
		return nil, err
	}
	file, err := checked.Open(folder.Path(name), data)
	if err != nil {
		return nil, err
	}
	return decodeDeletions(file)
}

func (r remnant) write(ctx context.Context, out *bufio.Writer) (written, lost int, err error) {
	if r.mapping != nil {
		// A fault ends this segment only; what it hid is counted as lost.
		_ = checked.Protect(r.path, func() error {
			for n, doc := range docstore.Rescue(r.mapping.Bytes()) {
				if !r.deleted.Contains(n) {
					_, _ = out.Write(doc) // an error is sticky
					if err = cmp.Or(out.WriteByte('\n'), ctx.Err()); err != nil {
						break
					}
					written++
				}
				if int(n) == r.docs-1 {
					break
				}
			}
			return nil
		})
	}
	return written, max(r.docs-int(r.deleted.GetCardinality())-written, 0), err
}
