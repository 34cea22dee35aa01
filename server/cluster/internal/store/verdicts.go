package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/nearword/nearword/server/internal/state"
)

// A Ballot is the place for one shard's verdict on one task. It has the task's time,
// since a stream that loses its end gives the same uids again.
type Ballot struct {
	UID   uint64
	Nanos int64
	Shard int
}

func (s *Store) verdictSubject(b Ballot) string {
	return s.Subject(fmt.Sprintf("verdict.%d.%d.%d", b.UID, b.Nanos, b.Shard))
}

// Offer records a shard's verdict on a task. It fails if the shard has one.
func (s *Store) Offer(ctx context.Context, b Ballot, verdict state.Verdict) error {
	data, err := json.Marshal(verdict)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	_, err = s.publish(ctx, resultStream, &nats.Msg{Subject: s.verdictSubject(b), Data: data}, true, jetstream.WithExpectLastSequencePerSubject(0))
	return err
}

// Verdict returns a shard's verdict on a task, or nil if it has given none.
func (s *Store) Verdict(ctx context.Context, b Ballot) (verdict *state.Verdict, err error) {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	message, err := s.verdicts.GetLastMsgForSubject(ctx, s.verdictSubject(b))
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	err = json.Unmarshal(message.Data, &verdict)
	return verdict, err
}

// trimVerdicts removes the verdicts that come before any on a task after uid.
func (s *Store) trimVerdicts(ctx context.Context, uid uint64) error {
	info, err := s.verdicts.Info(ctx)
	if err != nil || info.State.Msgs == 0 {
		return err
	}
	keep := info.State.FirstSeq
	for ; keep <= info.State.LastSeq; keep++ {
		message, err := s.verdicts.GetMsg(ctx, keep)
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
	return s.verdicts.Purge(ctx, jetstream.WithPurgeSequence(keep))
}
