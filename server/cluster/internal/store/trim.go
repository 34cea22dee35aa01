package store

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// orphanAge is far longer than a body can wait for its task to be appended, or an
// upload for its next chunk.
const orphanAge = 2 * time.Minute

// Trim removes the tasks that every shard has a snapshot of, along with their bodies
// and results, and the snapshots that have been replaced. A snapshot counts once it is
// older than grace, so that a node that is a little behind has no need of it.
//
// Nothing is removed on the word of a snapshot until that has been found in the stream's
// history and read to its end. The last task of the oldest such snapshot stays in the
// stream, so that it can be found there again. Any number of nodes may trim at once.
func (s *Store) Trim(ctx context.Context, shards [][]Snapshot, grace time.Duration) error {
	before, err := s.info(ctx, jetstream.WithSubjectFilter(s.Subject("task.*")))
	if err != nil {
		return err
	}
	var bases []Snapshot
	floor := uint64(math.MaxUint64)
	for _, snapshots := range shards {
		base, err := s.dropReplaced(ctx, snapshots, before.TimeStamp.Add(-grace))
		if err != nil {
			return err
		}
		bases, floor = append(bases, base), min(floor, base.Applied)
	}
	if floor == 0 || floor == s.lastTrimmed() && floor == before.State.FirstSeq {
		return nil
	}
	if floor > before.State.FirstSeq || floor == 1 { // or else another node has checked them
		for _, base := range bases {
			if err := s.verify(ctx, base); err != nil {
				return err
			}
		}
		if err := s.tasks.Purge(ctx, jetstream.WithPurgeSequence(floor)); err != nil {
			return err
		}
	}
	if err := errors.Join(s.trimBodies(ctx, before, floor), s.trimResults(ctx, floor-1)); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.trimmed = floor
	return nil
}

func (s *Store) lastTrimmed() uint64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.trimmed
}

// dropReplaced returns a shard's newest matching snapshot from before a time, if it
// has one, and removes those that this makes needless. A snapshot of another history
// is kept until then, in case the operator has restored the wrong backup.
func (s *Store) dropReplaced(ctx context.Context, snapshots []Snapshot, madeBy time.Time) (base Snapshot, _ error) {
	at := slices.IndexFunc(snapshots, func(s Snapshot) bool { return s.Match == Same && !s.object.ModTime.After(madeBy) })
	if at < 0 {
		return Snapshot{}, nil
	}
	base = snapshots[at]
	for _, old := range snapshots[at+1:] {
		if old.Match == Unknown && old.Applied > base.Applied {
			continue // it may be the only way past a damaged task
		}
		if err := s.verify(ctx, base); err != nil {
			return Snapshot{}, err
		}
		if err := s.snapshots.remove(ctx, old.object); err != nil {
			return Snapshot{}, err
		}
	}
	return base, nil
}

// trimBodies removes the bodies of the tasks up to floor, and those whose tasks never came.
func (s *Store) trimBodies(ctx context.Context, before *jetstream.StreamInfo, floor uint64) error {
	bodies, err := s.bodies.list(ctx)
	if err != nil {
		return err
	}
	after, err := s.info(ctx, jetstream.WithSubjectFilter(s.Subject("task.*")))
	if err != nil {
		return err
	}
	if last, err := s.Message(ctx, after.State.FirstSeq); err == nil && last.uid <= floor {
		if _, stamped := last.stamp(); stamped { // the message is enough to compare it
			delete(after.State.Subjects, s.Subject("task."+last.object))
		}
	}
	longAgo := before.TimeStamp.Add(-orphanAge)
	for _, body := range bodies.objects {
		subject := s.Subject("task." + body.Name)
		if after.State.Subjects[subject] == 0 && (before.State.Subjects[subject] > 0 || body.ModTime.Before(longAgo)) {
			err = errors.Join(err, s.bodies.remove(ctx, body))
		}
	}
	return errors.Join(err, s.bodies.sweep(ctx, bodies.orphans, longAgo))
}

// Sweep removes what failed writes and killed nodes have left in the object stores.
func (s *Store) Sweep(ctx context.Context) error {
	tasks, err := s.info(ctx, jetstream.WithSubjectFilter(s.Subject("task.*")))
	if err != nil {
		return err
	}
	snapshots, err := s.snapshots.list(ctx)
	if err != nil {
		return err
	}
	return errors.Join(s.snapshots.sweep(ctx, snapshots.orphans, tasks.TimeStamp.Add(-orphanAge)), s.trimBodies(ctx, tasks, 0))
}
