package store

import (
	"archive/tar"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// A Snapshot is a tar file of one shard's state after some task.
type Snapshot struct {
	Applied uint64
	Size    uint64

	name string
	made time.Time
}

// snapshotName is a format for the shard, the task and a random part, which keeps
// apart the snapshots that two copies make at once.
func (s *Store) snapshotName() string { return s.ID + ".%d.%d.%s" }

// Snapshots lists the snapshots of each shard, the newest first.
func (s *Store) Snapshots(ctx context.Context) ([][]Snapshot, error) {
	objects, err := s.snapshots.list(ctx)
	shards := make([][]Snapshot, s.Shards)
	for _, object := range objects {
		snapshot, shard := Snapshot{Size: object.Size, name: object.Name, made: object.ModTime}, 0
		if _, err := fmt.Sscanf(object.Name, s.snapshotName(), &shard, &snapshot.Applied, new("")); err == nil && shard >= 0 && shard < s.Shards {
			shards[shard] = append(shards[shard], snapshot)
		}
	}
	for _, snapshots := range shards {
		slices.SortFunc(snapshots, func(a, b Snapshot) int {
			return cmp.Or(cmp.Compare(b.Applied, a.Applied), cmp.Compare(b.name, a.name))
		})
	}
	return shards, err
}

// Newest returns the first of a shard's snapshots, or one from before any task.
func Newest(snapshots []Snapshot) Snapshot {
	if len(snapshots) == 0 {
		return Snapshot{}
	}
	return snapshots[0]
}

// PutSnapshot stores a folder as a shard's state after a task.
func (s *Store) PutSnapshot(ctx context.Context, shard int, applied uint64, dir string) error {
	src, dst := io.Pipe()
	packed := make(chan struct{})
	go func() {
		defer close(packed)
		archive := tar.NewWriter(dst)
		dst.CloseWithError(cmp.Or(archive.AddFS(os.DirFS(dir)), archive.Close()))
	}()
	err := s.snapshots.upload(ctx, fmt.Sprintf(s.snapshotName(), shard, applied, rand.Text()), src, s.room())
	src.Close()
	<-packed
	return err
}

// GetSnapshot unpacks a snapshot in an empty folder.
func (s *Store) GetSnapshot(ctx context.Context, snapshot Snapshot, dir string) error {
	root, err := os.OpenRoot(dir) // which no name in the archive can leave
	if err != nil {
		return err
	}
	defer root.Close()
	return s.snapshots.download(ctx, snapshot.name, func(src io.Reader, _ int) error {
		for archive := tar.NewReader(src); ; {
			header, err := archive.Next()
			if errors.Is(err, io.EOF) {
				_, err = io.Copy(io.Discard, src) // the digest is checked at the end
				return err
			}
			if err == nil && header.Typeflag == tar.TypeReg {
				err = extract(root, filepath.FromSlash(header.Name), archive)
			}
			if err != nil {
				return err
			}
		}
	})
}

func extract(root *os.Root, name string, src io.Reader) error {
	if err := root.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	file, err := root.Create(name)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, src)
	return errors.Join(err, file.Close())
}
