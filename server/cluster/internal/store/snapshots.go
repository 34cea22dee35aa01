package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/server/internal/state"
)

// A Snapshot is a tar file of one shard's state after some task.
type Snapshot struct {
	Shard   int
	Applied uint64
	Size    uint64

	// Match says whether the snapshot's last task is in the stream's history. It is
	// also Different for a snapshot that is damaged, or too old to go on from.
	Match Match

	// Dated is false for a snapshot of format 1, whose metadata does not have the time
	// of its last task. That one can be compared only when it has been fetched.
	Dated bool

	object jetstream.ObjectInfo
}

// Name returns the name of the snapshot's object.
func (s Snapshot) Name() string { return s.object.Name }

// enqueuedKey is the key of that time, in nanoseconds.
const enqueuedKey = "nearword.enqueued"

// A rejected snapshot is tried again after rejectionTime, since its stream may have been repaired.
const rejectionTime = 30 * time.Second

// snapshotName is a format for the shard, the task and a random part, which keeps
// apart the snapshots that two replicas make at once.
func (s *Store) snapshotName() string { return s.ID + ".%d.%d.%s" }

// Snapshots lists the snapshots of each shard: first those that match the stream, then
// those that may, and then those that do not. Within each group the newest is first.
func (s *Store) Snapshots(ctx context.Context) ([][]Snapshot, error) {
	stored, err := s.snapshots.list(ctx)
	if err != nil {
		return nil, err
	}
	span, err := s.Span(ctx)
	if err != nil {
		return nil, err
	}
	shards, rejected := make([][]Snapshot, s.Shards), s.Rejected()
	for _, object := range stored.objects {
		snapshot := Snapshot{Size: object.Size, object: object}
		_, err := fmt.Sscanf(object.Name, s.snapshotName(), &snapshot.Shard, &snapshot.Applied, new(""))
		if err != nil || snapshot.Shard < 0 || snapshot.Shard >= s.Shards {
			continue
		}
		nanos, err := strconv.ParseInt(object.Metadata[enqueuedKey], 10, 64)
		snapshot.Dated = err == nil
		if snapshot.Applied > span.Last || snapshot.Applied+1 < span.First || slices.Contains(rejected, object.Name) {
			snapshot.Match = Different
		} else if snapshot.Dated {
			if snapshot.Match, err = s.Compare(ctx, Position{snapshot.Applied, nanos}); err != nil {
				return nil, err
			}
		}
		shards[snapshot.Shard] = append(shards[snapshot.Shard], snapshot)
	}
	order := map[Match]int{Same: 0, Unknown: 1, Different: 2}
	for _, snapshots := range shards {
		slices.SortFunc(snapshots, func(a, b Snapshot) int {
			return cmp.Or(order[a.Match]-order[b.Match], cmp.Compare(b.Applied, a.Applied), b.object.ModTime.Compare(a.object.ModTime), cmp.Compare(b.object.Name, a.object.Name))
		})
	}
	return shards, nil
}

// Newest returns the newest of a shard's snapshots that is known to match the
// stream, or else one from before any task.
func Newest(snapshots []Snapshot) Snapshot {
	if len(snapshots) == 0 || snapshots[0].Match != Same {
		return Snapshot{}
	}
	return snapshots[0]
}

// PutSnapshot stores a folder that state.Machine.Snapshot has filled.
func (s *Store) PutSnapshot(ctx context.Context, shard int, dir string) error {
	last, err := state.LastTaskOf(dir)
	if err != nil {
		return err
	}
	object := jetstream.ObjectMeta{
		Name:     fmt.Sprintf(s.snapshotName(), shard, last.UID, rand.Text()),
		Metadata: map[string]string{enqueuedKey: string(stampOf(last.EnqueuedAt))},
	}
	err = s.uploadFolder(ctx, object, dir)
	if isFull(err) && s.releaseReserve(ctx) == nil {
		return s.uploadFolder(ctx, object, dir)
	}
	return err
}

func (s *Store) uploadFolder(ctx context.Context, object jetstream.ObjectMeta, dir string) error {
	src, dst := io.Pipe()
	var packing sync.WaitGroup
	packing.Go(func() { dst.CloseWithError(bug.Catch(func() error { return packFolder(dst, dir) })) })
	defer packing.Wait()
	defer src.Close()
	return s.snapshots.upload(ctx, object, src, s.messageSize())
}

// GetSnapshot unpacks a snapshot in an empty folder, and checks what it holds against
// the stream. The error wraps ErrLost if the snapshot is of no use.
func (s *Store) GetSnapshot(ctx context.Context, snapshot Snapshot, dir string) error {
	if err := s.read(ctx, snapshot, func(src io.Reader) error { return unpackFolder(src, dir) }); err != nil {
		return err
	}
	last, err := state.LastTaskOf(dir)
	if err != nil {
		return err
	}
	match, err := s.Compare(ctx, PositionOf(last))
	if match == Different {
		s.Reject(snapshot.Name())
		return fmt.Errorf("the snapshot %s is of a task %d that the stream has lost: %w", snapshot.Name(), last.UID, ErrLost)
	}
	return err
}

// verify reads a snapshot to its end, unless this node has done so before.
func (s *Store) verify(ctx context.Context, snapshot Snapshot) error {
	s.mu.Lock()
	intact := s.intact[snapshot.Shard] == snapshot.Name()
	s.mu.Unlock()
	if intact {
		return nil
	}
	return s.read(ctx, snapshot, func(src io.Reader) error {
		_, err := io.Copy(io.Discard, src)
		return err
	})
}

func (s *Store) read(ctx context.Context, snapshot Snapshot, use func(io.Reader) error) error {
	name := snapshot.Name()
	err := s.snapshots.download(ctx, name, func(src io.Reader, _ int) error { return use(src) })
	if errors.Is(err, ErrLost) {
		s.Reject(name)
	}
	if err != nil {
		return fmt.Errorf("the snapshot %s: %w", name, err)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.intact[snapshot.Shard] = name
	return nil
}

// Reject makes this node count some snapshots as useless, so that it replaces them.
// They stay in the object store until it has.
func (s *Store) Reject(names ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, name := range names {
		s.rejected[name] = time.Now()
	}
}

// Rejected returns the names that were lately rejected.
func (s *Store) Rejected() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	maps.DeleteFunc(s.rejected, func(_ string, at time.Time) bool { return time.Since(at) > rejectionTime })
	return slices.Collect(maps.Keys(s.rejected))
}
