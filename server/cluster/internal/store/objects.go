package store

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"io"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// A bucket is a JetStream object store. An object is a run of chunks on one subject,
// and a message of metadata on another, which has their count and their digest.
//
// The client library writes objects, but they are read and removed here, through the
// bucket's stream. The library reads through a consumer, which waits for ever at a
// damaged chunk. It deletes by adding a message, which fails when storage is full.
type bucket struct {
	name         string
	objects      jetstream.ObjectStore
	stream       jetstream.Stream
	stallTimeout time.Duration // for a transfer that makes no progress
}

const bucketPrefix = "OBJ_"

// Writes wait for bodies, so one whose server has failed is soon tried again.
const bodyStallTimeout, snapshotStallTimeout = 5 * time.Second, 20 * time.Second

// transferTimeout is there because without a deadline the client sets a short one.
const transferTimeout = 24 * time.Hour

var errStalled = errors.New("the transfer stalled")

func (s *Store) openBucket(ctx context.Context, stream jetstream.Stream, stallTimeout time.Duration) (bucket, error) {
	name := strings.TrimPrefix(nameOf(stream), bucketPrefix)
	objects, err := s.js.ObjectStore(ctx, name)
	return bucket{name, objects, stream, stallTimeout}, err
}

func (b bucket) chunkSubject(id string) string { return "$O." + b.name + ".C." + id }

func (b bucket) metaSubject(object string) string {
	return "$O." + b.name + ".M." + base64.URLEncoding.EncodeToString([]byte(object))
}

// A watchedReader resets a timer whenever it is read from.
type watchedReader struct {
	src          io.Reader
	timer        *time.Timer
	stallTimeout time.Duration
}

func (w watchedReader) Read(p []byte) (int, error) {
	w.timer.Reset(w.stallTimeout)
	return w.src.Read(p)
}

// upload gives up when the transfer stalls, and not when it is slow, since an
// object may be of any size.
func (b bucket) upload(ctx context.Context, meta jetstream.ObjectMeta, src io.Reader, chunkSize int) error {
	ctx, expire := context.WithTimeout(ctx, transferTimeout)
	defer expire()
	ctx, cancel := context.WithCancelCause(ctx)
	watchdog := time.AfterFunc(b.stallTimeout, func() { cancel(errStalled) })
	defer watchdog.Stop()

	meta.Opts = &jetstream.ObjectMetaOptions{ChunkSize: uint32(chunkSize)}
	_, err := b.objects.Put(ctx, meta, watchedReader{src, watchdog, b.stallTimeout})
	if err == nil {
		return nil
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	_ = b.purge(ctx, b.metaSubject(meta.Name)) // Put removes only the chunks; a sweep is the fallback
	if full := asFull(err, nameOf(b.stream)); full != nil {
		return full
	}
	return err
}

// get returns the first message on a subject from a sequence number on, or ErrLost.
// Any replica of the stream may answer, and one may lag, so it asks several times.
func (b bucket) get(ctx context.Context, subject string, from uint64) (message *jetstream.RawStreamMsg, err error) {
	const mostMisses = 10
	ctx, cancel := context.WithTimeout(ctx, b.stallTimeout)
	defer cancel()
	misses := 0
	err = retry(ctx, attemptTimeout, func(ctx context.Context) error {
		message, err = b.stream.GetMsg(ctx, from, jetstream.WithGetMsgSubject(subject))
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			if misses++; misses == mostMisses {
				return final{ErrLost}
			}
		}
		return err
	})
	return message, err
}

// describe returns an object's metadata, or ErrLost.
func (b bucket) describe(ctx context.Context, name string) (jetstream.ObjectInfo, error) {
	message, err := b.get(ctx, b.metaSubject(name), 1)
	if err != nil {
		return jetstream.ObjectInfo{}, err
	}
	info, ok := decodeMeta(message)
	if !ok {
		return info, ErrLost
	}
	return info, nil
}

// decodeMeta reports whether a message describes an object that has not been deleted.
func decodeMeta(message *jetstream.RawStreamMsg) (info jetstream.ObjectInfo, ok bool) {
	err := json.Unmarshal(message.Data, &info)
	info.ModTime = message.Time
	return info, err == nil && !info.Deleted
}

// download passes an object to read, which need not read all of it. The error is
// ErrLost if the object is not whole, whatever read has made of the damage.
func (b bucket) download(ctx context.Context, name string, read func(src io.Reader, size int) error) error {
	info, err := b.describe(ctx, name)
	if err != nil {
		return err
	}
	src := &objectReader{ctx: ctx, bucket: b, info: info, digest: sha256.New()}
	if err = read(src, int(info.Size)); err != nil {
		if _, rest := io.Copy(io.Discard, src); errors.Is(rest, ErrLost) {
			return ErrLost
		}
	}
	return err
}

// An objectReader fetches chunks one by one, and checks the digest at the end.
type objectReader struct {
	ctx    context.Context
	bucket bucket
	info   jetstream.ObjectInfo

	chunk    bytes.Reader
	fetched  uint32 // chunks
	sequence uint64 // of the last of them
	digest   hash.Hash
	err      error
}

func (r *objectReader) Read(p []byte) (int, error) {
	for r.chunk.Len() == 0 && r.err == nil {
		r.err = r.fetch()
	}
	if r.err != nil {
		return 0, r.err
	}
	return r.chunk.Read(p)
}

func (r *objectReader) fetch() error {
	if r.fetched == r.info.Chunks {
		if jetstream.GetObjectDigestValue(r.digest) != r.info.Digest {
			return ErrLost
		}
		return io.EOF
	}
	message, err := r.bucket.get(r.ctx, r.bucket.chunkSubject(r.info.NUID), r.sequence+1)
	if err != nil {
		return err
	}
	r.fetched, r.sequence = r.fetched+1, message.Sequence
	r.digest.Write(message.Data)
	r.chunk.Reset(message.Data)
	return nil
}

// A listing is what a bucket holds.
type listing struct {
	objects []jetstream.ObjectInfo // those that have all their chunks
	orphans []string               // the other subjects: of uploads in progress, or of broken objects
}

func (b bucket) list(ctx context.Context) (l listing, _ error) {
	stream, err := infoOf(ctx, b.stream, jetstream.WithSubjectFilter(">"))
	if err != nil {
		return l, err
	}
	counts, taken := stream.State.Subjects, map[string]bool{b.chunkSubject(reserveID): true}
	allRead := true
	for subject := range counts {
		if !strings.HasPrefix(subject, b.metaSubject("")) {
			continue
		}
		message, err := b.last(ctx, subject)
		if err != nil {
			return l, fmt.Errorf("listing %s: %w", b.name, err)
		} else if message == nil {
			allRead = false
			continue
		}
		if info, ok := decodeMeta(message); ok && counts[b.chunkSubject(info.NUID)] >= uint64(info.Chunks) {
			l.objects = append(l.objects, info)
			taken[subject], taken[b.chunkSubject(info.NUID)] = true, true
		}
	}
	for subject := range counts {
		if allRead && !taken[subject] { // or else it may belong to a sound object that a lagging replica has yet to see
			l.orphans = append(l.orphans, subject)
		}
	}
	return l, nil
}

// last returns the last message on a subject, or nil.
func (b bucket) last(ctx context.Context, subject string) (*jetstream.RawStreamMsg, error) {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	message, err := b.stream.GetLastMsgForSubject(ctx, subject)
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil, nil
	}
	return message, err
}

// remove deletes an object, which another node may have deleted already.
func (b bucket) remove(ctx context.Context, object jetstream.ObjectInfo) error {
	if err := b.purge(ctx, b.chunkSubject(object.NUID)); err != nil {
		return err
	}
	return b.purge(ctx, b.metaSubject(object.Name))
}

func (b bucket) purge(ctx context.Context, subject string, options ...jetstream.StreamPurgeOpt) error {
	ctx, cancel := context.WithTimeout(ctx, b.stallTimeout)
	defer cancel()
	return b.stream.Purge(ctx, append(options, jetstream.WithPurgeSubject(subject))...)
}

// sweep removes the subjects among orphans that have had no message since a time.
func (b bucket) sweep(ctx context.Context, orphans []string, idleSince time.Time) error {
	for _, subject := range orphans {
		last, err := b.last(ctx, subject)
		if err == nil && last != nil && last.Time.Before(idleSince) {
			err = b.purge(ctx, subject)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
