package store

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/nats-io/nats.go/jetstream"
)

// A ServerLimit is what a probe has found out about a NATS server's max_file_store.
// The zero value knows nothing.
type ServerLimit struct {
	max     int64 // 0 if none was found
	horizon int64 // the account's use at which to look again
}

// Outgrown reports whether the account has grown too much to rely on the probe.
func (l ServerLimit) Outgrown(u Usage) bool { return u.quota.used >= l.horizon }

// Within adds a server's limit to the limits of a usage.
func (u Usage) Within(l ServerLimit) Usage {
	if l.max > 0 {
		u.limits = append(slices.Clip(u.limits), limit{"max_file_store of the NATS server", l.max, u.quota.used, allStreams})
	}
	return u
}

// ProbeServer estimates how much a NATS server lets the account store. Only a limit that
// is near matters, so it looks no further than 1 GiB or six times the present use.
func (s *Store) ProbeServer(ctx context.Context, u Usage) (ServerLimit, error) {
	q := u.quota
	found := ServerLimit{horizon: max(256<<20, q.used+q.used/2)}
	if u.allReserved {
		return found, nil
	}
	room, err := s.serverRoom(ctx, q, 4*found.horizon)
	switch {
	case room == 0:
	case s.Clustered(): // whose servers subtract their use, if that is more than is reserved
		found.max = room + max(q.reserved, q.used)
	default:
		found.max = room + q.reserved
	}
	return found, err
}

// Clustered reports whether NATS has several servers.
func (s *Store) Clustered() bool { return s.conn.ConnectedClusterName() != "" }

// serverRoom returns the bytes that a server can still reserve. It is 0 if that is more
// than a ceiling or than the account allows, or cannot be found.
//
// NATS tells this only to its system account. But it refuses a stream whose MaxBytes it
// cannot reserve, so a binary search finds it. The requests are meant to fail for a second
// reason if the size fits, so that nothing is made. For most servers the first one ends it.
func (s *Store) serverRoom(ctx context.Context, q quota, ceiling int64) (int64, error) {
	// A single server checks the size before the subjects, so it is given one subject twice.
	// A cluster of servers checks them first, so it is asked for more replicas than most have.
	subject := s.Subject("probe")
	probe := jetstream.StreamConfig{Name: "nearword_" + s.name + "_probe", Subjects: []string{subject, subject}, Replicas: q.replicas}
	if s.Clustered() {
		probe.Subjects, probe.Replicas = []string{subject}, mostReplicas
	}
	allowed := min(q.unreserved()/int64(probe.Replicas)*int64(q.replicas), q.maxStreamBytes)
	room, err := s.largestStream(ctx, probe, min(ceiling, allowed))
	if codeOf(err) == codeTooManyStreams || codeOf(err) == codeNoTier {
		return 0, nil
	}
	if room == 0 || !s.Clustered() {
		return room, err
	}
	// That was the room on the smallest server, which may hold none of the cluster's streams.
	probe.Replicas, probe.MaxBytes = q.replicas, room+room/4
	if fits, err := s.canReserve(ctx, probe); fits || err != nil {
		return 0, err
	}
	return room, nil
}

const mostReplicas = 5

// largestStream returns the largest MaxBytes that can be reserved, to within 2%. It is 0
// if the ceiling can be, and also if nothing can: other accounts have then reserved all
// there is, which says nothing of how much they use.
func (s *Store) largestStream(ctx context.Context, probe jetstream.StreamConfig, ceiling int64) (largest int64, _ error) {
	low, high := int64(64<<10), ceiling
	for probe.MaxBytes = ceiling; high-low > high/64 && high > low; probe.MaxBytes = int64(math.Sqrt(float64(low) * float64(high))) {
		switch fits, err := s.canReserve(ctx, probe); {
		case err != nil || fits && probe.MaxBytes == ceiling:
			return 0, err
		case fits:
			low, largest = probe.MaxBytes, probe.MaxBytes
		default:
			high = probe.MaxBytes
		}
	}
	return largest, nil
}

// canReserve asks for a stream, and deletes it if it is made.
func (s *Store) canReserve(ctx context.Context, probe jetstream.StreamConfig) (bool, error) {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	_, err := s.js.CreateStream(ctx, probe)
	switch code := codeOf(err); {
	case cannotReserve(err):
		return false, nil
	case code == codeInvalidConfig, code == codeNoPeers, code == codeNotClustered:
		return true, nil
	case code != 0 && code != jetstream.JSErrCodeStreamNameInUse:
		return false, err
	}
	// The stream is there, or may yet appear, or was left by a node that was killed.
	ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), attemptTimeout)
	defer cancel()
	if removal := s.js.DeleteStream(ctx, probe.Name); !errors.Is(removal, jetstream.ErrStreamNotFound) {
		err = errors.Join(err, removal)
	}
	return err == nil, err
}
