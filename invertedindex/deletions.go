package invertedindex

import (
	"bytes"
	"io"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/storage"
)

func (s *member) writeDeletions(dst io.Writer) error {
	deleted := s.deleted.Clone() // searches may be reading it
	deleted.RunOptimize()
	_, err := deleted.WriteTo(dst)
	return err
}

// readDeletions returns a segment's deleted documents: none, after an error.
func readDeletions(folder storage.Folder, entry segmentEntry) (*roaring.Bitmap, error) {
	if entry.Deletions.Name == "" {
		return roaring.New(), nil
	}
	deleted, identity, err := readBitmap(folder, entry.Deletions.Name)
	if err != nil {
		return roaring.New(), err
	}
	if identity != entry.Deletions.Identity || int(deleted.GetCardinality()) != entry.Deleted ||
		deleted.IsEmpty() || int(deleted.Maximum()) >= entry.Docs {
		return roaring.New(), checked.Damagef(folder.Path(entry.Deletions.Name), "it disagrees with the manifest")
	}
	return deleted, nil
}

// readBitmap copies a bitmap to the heap, so that nothing made from it points
// into a mapping. Roaring trusts its input, hence both checksums and Validate.
func readBitmap(folder storage.Folder, name string) (_ *roaring.Bitmap, identity uint32, err error) {
	file, err := readChecked(folder, name)
	if err != nil {
		return nil, 0, err
	}
	path := file.Name()
	bitmap := roaring.New()
	_, err = bitmap.ReadFrom(bytes.NewReader(file.Body()))
	if err == nil {
		err = checked.Protect(path, bitmap.Validate)
	}
	if err != nil {
		return nil, 0, checked.Damagef(path, "%v", err)
	}
	return bitmap, file.Identity(), nil
}
