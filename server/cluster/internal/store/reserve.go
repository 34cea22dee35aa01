package store

import (
	"context"
	"errors"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The reserve is a few messages of zeros among the bodies. It holds room that nobody
// else can take, as a ballast file does on a disk. When JetStream is full it is given
// up, so that an index can still be deleted or a key revoked.
const (
	reserveID = "reserve"

	// maxReserve is more than a message of the usual largest size, by which a server may overrun its limit.
	maxReserve = 1280 << 10
)

// publish returns a FullError if there is no room. An urgent message then takes the reserve's.
func (s *Store) publish(ctx context.Context, to role, message *nats.Msg, urgent bool, options ...jetstream.PublishOpt) (*jetstream.PubAck, error) {
	ack, err := s.js.PublishMsg(ctx, message, options...)
	full := asFull(err, s.streamName(to))
	if full == nil {
		return ack, err
	}
	if urgent && s.releaseReserve(ctx) == nil {
		return s.publish(ctx, to, message, false, options...)
	}
	return nil, full
}

// releaseReserve gives the reserve's room back to JetStream.
func (s *Store) releaseReserve(ctx context.Context) error {
	return s.bodies.purge(ctx, s.bodies.chunkSubject(reserveID))
}

// FillReserve makes the reserve whole, and shows that there is room for as much again.
// If there is not, it returns a FullError and leaves the reserve as it was.
func (s *Store) FillReserve(ctx context.Context, usage Usage) error {
	size, count := usage.reserveMessages()
	message := &nats.Msg{Subject: s.bodies.chunkSubject(reserveID), Data: make([]byte, size)}
	ctx, cancel := context.WithTimeout(ctx, appendTimeout)
	defer cancel()
	var err error
	for held := min(usage.reserveHeld, count); held < 2*count && err == nil; held++ {
		_, err = s.publish(ctx, bodyStream, message, false)
	}
	if err != nil {
		count = min(usage.reserveHeld, count)
	}
	return errors.Join(err, s.bodies.purge(ctx, message.Subject, jetstream.WithPurgeKeep(uint64(count))))
}

// reserveMessages returns the size and number of the messages of a whole reserve.
func (u Usage) reserveMessages() (size, count int64) {
	total := int64(maxReserve)
	for _, l := range u.limits {
		if l.covers[bodyStream] {
			total = min(total, l.max/24)
		}
	}
	size = max(min(total/10, u.messageSize), 1)
	return size, total / size
}

func (u Usage) reserveBytes() int64 {
	size, _ := u.reserveMessages()
	return size * u.reserveHeld
}

// ShouldFillReserve reports whether the reserve is short, and there is room to fill it after a demand.
func (u Usage) ShouldFillReserve(d Demand) bool {
	size, count := u.reserveMessages()
	d.Bodies += 2 * size * count
	return u.reserveHeld < count && u.Check(d) == nil
}
