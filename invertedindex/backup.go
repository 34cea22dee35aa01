package invertedindex

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/nearword/nearword/internal/storage"
)

// Backup copies the snapshot to a new or empty folder, which can then be opened
// as an index. It verifies what it copies, and writing may go on meanwhile.
func (s *Snapshot) Backup(ctx context.Context, dir string) error {
	return s.backup(ctx, storage.Disk(dir))
}

func (s *Snapshot) backup(ctx context.Context, folder storage.Folder) (err error) {
	copied, err := open(folder, Options{})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, copied.Close()) }()
	batch, err := copied.Begin(ctx)
	if err != nil {
		return err
	}
	defer batch.Rollback()
	if batch.base.Exists() {
		return fmt.Errorf("%s already holds an index; back up to a new folder", folder.Path(""))
	}
	return batch.do(func() error {
		for _, seg := range s.segments {
			if err := batch.adopt(seg); err != nil {
				return err
			}
		}
		batch.manifest = s.manifest
		return batch.commit()
	})
}

// adopt copies another index's segment into the batch.
func (b *Batch) adopt(seg *Segment) error {
	return b.writeSegment(seg.deleted, func(dst io.Writer) error {
		const step = 1 << 20
		body := seg.File.Body()
		err := seg.File.CheckAll()
		for from := 0; from < len(body) && err == nil; from += step {
			_, err = dst.Write(body[from:min(from+step, len(body))])
			err = cmp.Or(err, b.ctx.Err())
		}
		return err
	})
}
