package store

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// orphanAge is far longer than a body can wait for its task to be appended.
const orphanAge = 10 * time.Minute

// Trim removes the tasks that every shard has a snapshot of, along with their
// bodies and verdicts and all earlier snapshots. A snapshot counts only once it is
// older than grace, so that a node that is a little behind has no need of it.
// Any number of nodes may trim at once.
func (s *Store) Trim(ctx context.Context, shards [][]Snapshot, grace time.Duration) error {
	before, err := s.info(ctx, jetstream.WithSubjectFilter(s.Subject("task.*")))
	if err != nil {
		return err
	}
	floor, now := uint64(math.MaxUint64), before.TimeStamp
	for _, snapshots := range shards {
		at := slices.IndexFunc(snapshots, func(s Snapshot) bool { return now.Sub(s.made) >= grace })
		if at < 0 {
			floor = 0
			continue
		}
		floor = min(floor, snapshots[at].Applied)
		for _, old := range snapshots[at+1:] {
			err = errors.Join(err, s.snapshots.remove(ctx, old.name))
		}
	}
	if err != nil || floor == 0 || floor < before.State.FirstSeq {
		return err
	}
	if err := s.tasks.Purge(ctx, jetstream.WithPurgeSequence(floor+1)); err != nil {
		return err
	}
	return errors.Join(s.trimBodies(ctx, before), s.trimVerdicts(ctx, floor))
}

// trimBodies removes the bodies whose tasks have left the stream or never came.
func (s *Store) trimBodies(ctx context.Context, before *jetstream.StreamInfo) error {
	bodies, err := s.bodies.list(ctx)
	if err != nil {
		return err
	}
	after, err := s.info(ctx, jetstream.WithSubjectFilter(s.Subject("task.*")))
	if err != nil {
		return err
	}
	for _, body := range bodies {
		subject := s.Subject("task." + body.Name)
		if after.State.Subjects[subject] == 0 && (before.State.Subjects[subject] > 0 || before.TimeStamp.Sub(body.ModTime) > orphanAge) {
			err = errors.Join(err, s.bodies.remove(ctx, body.Name))
		}
	}
	return err
}

// Backlog returns the bytes of the tasks in the stream, with their bodies.
func (s *Store) Backlog(ctx context.Context) (uint64, error) {
	tasks, err := s.info(ctx)
	if err != nil {
		return 0, err
	}
	bodies, err := s.bodies.Status(ctx)
	if err != nil {
		return 0, err
	}
	return tasks.State.Bytes + bodies.Size(), nil
}
