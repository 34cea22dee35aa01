package store

import (
	"context"
	"fmt"
	"math"

	"github.com/nats-io/nats.go/jetstream"
)

// A quota is an account's limits and use, in bytes of one replica of its streams.
type quota struct {
	replicas            int
	max, maxStreamBytes int64 // unlimited if it has none
	used, reserved      int64
	streams, maxStreams int
	maxBytesRequired    bool
}

const unlimited = math.MaxInt64 / 2

// quotaOf follows NATS: the limit of an account without tiers is for all replicas
// together, and that of a tier is for one. Reservations are reported for one.
func quotaOf(account *jetstream.AccountInfo, replicas int) quota {
	tier, sharing := account.Tier, int64(replicas)
	if t, tiered := account.Tiers[fmt.Sprint("R", replicas)]; tiered {
		tier, sharing = t, 1
	}
	q := quota{
		replicas: replicas, max: unlimited, maxStreamBytes: unlimited,
		used: int64(tier.Store) / int64(replicas), reserved: int64(tier.ReservedStore),
		streams: tier.Streams, maxStreams: tier.Limits.MaxStreams, maxBytesRequired: tier.Limits.MaxBytesRequired,
	}
	if tier.Limits.MaxStore > 0 {
		q.max = tier.Limits.MaxStore / sharing
	}
	if tier.Limits.StoreMaxStreamBytes > 0 {
		q.maxStreamBytes = tier.Limits.StoreMaxStreamBytes
	}
	return q
}

func (q quota) unreserved() int64 { return q.max - q.reserved }

// A limit bounds the bytes of some of the cluster's streams, and perhaps of others.
type limit struct {
	name      string
	max, used int64
	covers    [streamCount]bool
}

var allStreams = [streamCount]bool{true, true, true, true}

// A Usage is the cluster's storage at one moment, and the limits on it.
type Usage struct {
	limits      []limit
	quota       quota
	bytes       [streamCount]int64 // not counting the reserve
	last        [streamCount]uint64
	reserveHeld int64 // messages
	messageSize int64
	allReserved bool // every stream has its own limit, for which its servers keep room
}

// Usage measures the streams and the account. It knows nothing of a server's own
// limit, for which see ProbeServer.
func (s *Store) Usage(ctx context.Context) (Usage, error) {
	u := Usage{messageSize: int64(s.messageSize()), allReserved: true}
	reserve, replicas := s.bodies.chunkSubject(reserveID), 1
	for r, stream := range [streamCount]jetstream.Stream{s.tasks, s.results, s.bodies.stream, s.snapshots.stream} {
		info, err := infoOf(ctx, stream, jetstream.WithSubjectFilter(reserve))
		if err != nil {
			return Usage{}, err
		}
		u.bytes[r], u.last[r] = int64(info.State.Bytes), info.State.LastSeq
		u.reserveHeld += int64(info.State.Subjects[reserve])
		replicas = max(replicas, info.Config.Replicas)
		u.allReserved = u.allReserved && info.Config.MaxBytes > 0
		if info.Config.MaxBytes > 0 {
			own := limit{name: "max_bytes of the stream " + info.Config.Name, max: info.Config.MaxBytes, used: u.bytes[r]}
			own.covers[r] = true
			u.limits = append(u.limits, own)
		}
	}
	account, err := s.account(ctx)
	if err != nil {
		return Usage{}, err
	}
	u.quota = quotaOf(account, replicas)
	u.quota.used = max(u.quota.used, limit{covers: allStreams}.sum(u.bytes)) // several servers report an account's use late
	if u.quota.max != unlimited {
		u.limits = append(u.limits, limit{"max_file of the account", u.quota.max, u.quota.used, allStreams})
	}
	u.bytes[bodyStream] = max(u.bytes[bodyStream]-u.reserveBytes(), 0)
	return u, nil
}

// Backlog returns the bytes of the tasks in the stream, with their bodies.
func (u Usage) Backlog() int64 { return u.bytes[taskStream] + u.bytes[bodyStream] }

// LastTask returns the last uid that had been given out.
func (u Usage) LastTask() uint64 { return u.last[taskStream] }

// LostSince reports whether the results or the bodies have gone back since an
// earlier measurement, as when their stream is restored from a backup or made anew.
func (u Usage) LostSince(earlier Usage) bool {
	return u.last[resultStream] < earlier.last[resultStream] || u.last[bodyStream] < earlier.last[bodyStream]
}

// A Demand is the bytes that are about to be added to the streams.
type Demand struct{ Tasks, Results, Bodies, Snapshots int64 }

// Plus returns the demand with a write of some size added. The write is counted
// twice, since the next snapshots may have to hold it as well.
func (u Usage) Plus(d Demand, write int64) Demand {
	if d.Snapshots += write; write > u.messageSize {
		d.Bodies += write
	} else {
		d.Tasks += write
	}
	return d
}

// share returns the part of a demand that counts against the limit.
func (l limit) share(d Demand) int64 {
	return l.sum([streamCount]int64{taskStream: d.Tasks, resultStream: d.Results, bodyStream: d.Bodies, snapshotStream: d.Snapshots})
}

func (l limit) sum(streams [streamCount]int64) (total int64) {
	for r, bytes := range streams {
		if l.covers[r] {
			total += bytes
		}
	}
	return total
}

// spare returns what is left of a limit after a demand. A thirty-second of the limit
// is kept back for urgent tasks and errors of estimation.
func (l limit) spare(d Demand) int64 { return l.max - l.max/32 - l.used - l.share(d) }

// Spare returns what is left of the tightest limit after a demand.
func (u Usage) Spare(d Demand) int64 {
	spare := int64(unlimited)
	for _, l := range u.limits {
		spare = min(spare, l.spare(d))
	}
	return spare
}

// Check returns nil if a demand fits within every limit.
func (u Usage) Check(d Demand) *FullError {
	for _, l := range u.limits {
		if l.spare(d) >= 0 || l.share(d) == 0 && !l.covers[taskStream] {
			continue
		}
		cause := fmt.Sprintf("%s allows %s, and %s is in use", l.name, mebibytes(l.max), mebibytes(l.used))
		if l.covers[snapshotStream] {
			cause += fmt.Sprintf("; the next snapshots need %s", mebibytes(d.Snapshots))
		}
		return &FullError{Cause: cause}
	}
	return nil
}

// CheckSnapshot returns nil if a snapshot of some size fits, with nothing kept back, not even the reserve.
func (u Usage) CheckSnapshot(size int64) *FullError {
	for _, l := range u.limits {
		free := l.max - l.used + l.sum([streamCount]int64{bodyStream: u.reserveBytes()})
		if l.covers[snapshotStream] && size > free {
			return &FullError{Cause: fmt.Sprintf("%s allows %s, and %s is in use; a snapshot needs %s", l.name, mebibytes(l.max), mebibytes(l.used), mebibytes(size))}
		}
	}
	return nil
}

// CouldEverFit reports whether a demand would fit if the streams were empty.
func (u Usage) CouldEverFit(d Demand) bool {
	for _, l := range u.limits {
		if l.used = 0; l.spare(d) < 0 {
			return false
		}
	}
	return true
}

// UnderPressure reports whether, within some limit, what trimming would free has
// grown larger than what is left after a demand.
func (u Usage) UnderPressure(d Demand) bool {
	trimmable := u.bytes
	trimmable[snapshotStream] = max(trimmable[snapshotStream]-d.Snapshots, 0)
	for _, l := range u.limits {
		if l.sum(trimmable) > max(l.spare(d), 0) {
			return true
		}
	}
	return false
}

func mebibytes(n int64) string { return fmt.Sprintf("%.1f MiB", float64(n)/(1<<20)) }
