package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/nearword/nearword/server/internal/state"
	"github.com/nearword/nearword/server/internal/task"
)

// A Result is what one shard made of a task, or the decision on the whole task.
type Result interface {
	state.ShardResult | task.Outcome
}

// A ResultKey names a result. Each key has a subject of its own, which takes only
// one message, so the first result to be offered is the one that stands. The key has
// the task's time, since a stream that loses its end gives the same uids again.
type ResultKey struct {
	UID   uint64
	Nanos int64
	Shard int // or WholeTask
}

// WholeTask is the shard in the key of a task's decision.
const WholeTask = -1

// KeyOf returns the key of a shard's result on a task.
func KeyOf(e task.Entry, shard int) ResultKey {
	return ResultKey{e.UID, e.EnqueuedAt.UnixNano(), shard}
}

func (s *Store) resultSubject(key ResultKey) string {
	return s.Subject(fmt.Sprintf("verdict.%d.%d.%d", key.UID, key.Nanos, key.Shard))
}

// Offer records a result. It fails if the key has one.
func Offer[R Result](ctx context.Context, s *Store, key ResultKey, result R) error {
	data, err := json.Marshal(result)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	_, err = s.publish(ctx, resultStream, &nats.Msg{Subject: s.resultSubject(key), Data: data}, true, jetstream.WithExpectLastSequencePerSubject(0))
	return err
}

// Lookup returns the result with a key, or nil if there is none.
func Lookup[R Result](ctx context.Context, s *Store, key ResultKey) (result *R, err error) {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	message, err := s.results.GetLastMsgForSubject(ctx, s.resultSubject(key))
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	err = json.Unmarshal(message.Data, &result)
	return result, err
}

// trimResults removes the results that come before any on a task after uid.
func (s *Store) trimResults(ctx context.Context, uid uint64) error {
	info, err := s.results.Info(ctx)
	if err != nil || info.State.Msgs == 0 {
		return err
	}
	keep := info.State.FirstSeq
	for ; keep <= info.State.LastSeq; keep++ {
		message, err := s.results.GetMsg(ctx, keep)
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			return nil // another node got there first
		} else if err != nil {
			return err
		}
		var on uint64
		if _, err := fmt.Sscanf(message.Subject, s.Subject("verdict.%d."), &on); err == nil && on > uid {
			break
		}
	}
	if keep == info.State.FirstSeq {
		return nil
	}
	return s.results.Purge(ctx, jetstream.WithPurgeSequence(keep))
}
