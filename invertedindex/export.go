package invertedindex

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/internal/index/storage"
)

// Export writes the documents of the index in a folder to dst as JSON Lines,
// oldest first, and counts them. It needs nothing of the index but the stored
// documents, so from a damaged one it rescues all that are intact. The error
// then names each damaged file, and ends with how many documents were lost.
func Export(ctx context.Context, dir string, dst io.Writer) (int, error) {
	if dir == "" {
		return 0, errNoFolder
	}
	return export(ctx, storage.Disk(dir), dst)
}

func export(ctx context.Context, folder storage.Folder, dst io.Writer) (int, error) {
	r := &rescue{folder: folder, out: bufio.NewWriterSize(dst, 1<<16)}
	defer r.close()
	damage := withManifest(folder, nil, r.openListed)
	if damage != nil && !isDamage(damage) {
		return 0, damage
	}
	if !r.listed {
		damage = errors.Join(damage, errNoList, r.openFound())
	}
	for _, seg := range r.segments {
		lost, err := r.write(ctx, seg)
		if err != nil {
			return r.written, err
		}
		if lost > 0 {
			r.lost += lost
			damage = errors.Join(damage, checked.Damagef(seg.path, "it has lost %d of its documents", lost))
		}
	}
	if damage != nil {
		damage = fmt.Errorf("%w\n%s", damage, r.summary())
	}
	if err := r.out.Flush(); err != nil {
		return r.written, err
	}
	return r.written, damage
}

var errNoList = errors.New("every segment in the folder was read instead, so documents that were deleted or never committed may be among those rescued")

// A rescue is one export.
type rescue struct {
	folder   storage.Folder
	out      *bufio.Writer
	segments []rescuedSegment
	listed   bool // the manifest could be read

	written, lost int
}

// A rescuedSegment is a segment as far as it can still be read.
type rescuedSegment struct {
	path    string
	mapping storage.Mapping // nil if the file cannot be opened
	deleted *roaring.Bitmap
	docs    int // 0 if unknown
}

func (r *rescue) close() {
	for _, seg := range r.segments {
		if seg.mapping != nil {
			_ = seg.mapping.Close()
		}
	}
	r.segments = nil
}

func (r *rescue) summary() string {
	if r.listed {
		return fmt.Sprintf("Documents rescued: %d; lost: %d", r.written, r.lost)
	}
	return fmt.Sprintf("Documents rescued: %d; known to be lost: %d", r.written, r.lost)
}

func (r *rescue) open(name string, deleted *roaring.Bitmap, docs int) error {
	seg := rescuedSegment{path: r.folder.Path(name), deleted: deleted, docs: docs}
	mapping, err := r.folder.Map(name)
	if err == nil {
		seg.mapping = mapping
	}
	r.segments = append(r.segments, seg)
	return missingIsDamage(seg.path, err)
}

func (r *rescue) openListed(m *manifest) (damage error) {
	r.close()
	r.listed = true
	if m.Generation == 0 {
		return noIndex(r.folder)
	}
	for _, entry := range m.Segments {
		deleted, err := readDeletions(r.folder, entry)
		if err != nil {
			err = fmt.Errorf("%w, so %d deleted or replaced documents are among those rescued", err, entry.Deleted)
		}
		damage = errors.Join(damage, err, r.open(entry.Name, deleted, entry.Docs))
	}
	return damage
}

// openFound does without the manifest: it takes every segment in the folder,
// each with its newest deletions.
func (r *rescue) openFound() error {
	names, damage := r.folder.List()
	for _, name := range names {
		if _, ours := fileNumber(name); !ours || !strings.HasSuffix(name, segmentSuffix) {
			continue
		}
		deleted, docs := roaring.New(), 0
		for _, other := range names {
			if strings.HasSuffix(other, deletionsEnding(name)) {
				bitmap, _, err := readBitmap(r.folder, other)
				deleted, damage = cmp.Or(bitmap, deleted), errors.Join(damage, err)
			}
		}
		file, err := mapSegment(r.folder, name)
		if err == nil {
			docs = file.Docs
			file.release()
		}
		if openErr := r.open(name, deleted, docs); openErr != nil {
			err = openErr
		}
		damage = errors.Join(damage, err)
	}
	return damage
}

// write writes the intact documents of a segment, and counts the others.
func (r *rescue) write(ctx context.Context, seg rescuedSegment) (lost int, err error) {
	before, end := r.written, seg.docs
	if seg.mapping != nil {
		// A memory fault ends this segment only; what it hid is counted as lost.
		_ = checked.Protect(seg.path, func() error {
			for n, doc := range docstore.Rescue(seg.mapping.Bytes()) {
				end = max(end, int(n)+1)
				if err = ctx.Err(); err == nil && !seg.deleted.Contains(n) {
					err = r.writeLine(doc)
				}
				if err != nil || int(n)+1 == seg.docs {
					break
				}
			}
			return nil
		})
	}
	live := end - int(seg.deleted.CardinalityInRange(0, uint64(end)))
	return live - (r.written - before), err
}

func (r *rescue) writeLine(doc []byte) error {
	_, _ = r.out.Write(doc) // an error is sticky
	r.written++
	return r.out.WriteByte('\n')
}
