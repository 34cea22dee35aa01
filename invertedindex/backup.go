package invertedindex

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/nearword/nearword/internal/index/storage"
)

// Backup copies the snapshot to a new or empty folder, which can then be opened
// as an index. It verifies what it copies, and writing may go on meanwhile.
func (s *Snapshot) Backup(ctx context.Context, dir string) error {
	if dir == "" {
		return errNoFolder
	}
	return s.backup(ctx, storage.Disk(dir))
}

func (s *Snapshot) backup(ctx context.Context, folder storage.Folder) (err error) {
	copied, err := open(folder, Options{})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, copied.Close()) }()
	taken := fmt.Errorf("%s already holds an index; back up to a new folder", folder.Path(""))
	if copied.current.exists() { // before Begin, which would lock it and might rebuild it
		return taken
	}
	batch, err := copied.Begin(ctx)
	if err != nil {
		return err
	}
	defer batch.Rollback()
	if batch.base.exists() {
		return taken
	}
	return batch.do(func() error {
		for _, seg := range s.segments {
			if err := batch.adopt(seg); err != nil {
				return err
			}
		}
		batch.manifest = s.manifest
		batch.manifest.NoteFile, batch.manifest.SettingsFile = fileEntry{}, fileEntry{} // the copy writes its own
		batch.manifest.Upgrade = upgrade{}
		return batch.commit()
	})
}

// adopt copies another index's segment into the batch.
func (b *Batch) adopt(seg *member) error {
	return b.writeSegment(seg.deleted, func(dst io.Writer) error {
		return copyVerified([]*member{seg}, func() error {
			for piece := range slices.Chunk(seg.File.Body(), 1<<20) {
				if err := b.ctx.Err(); err != nil {
					return err
				}
				if _, err := dst.Write(piece); err != nil {
					return err
				}
			}
			return nil
		})
	})
}
