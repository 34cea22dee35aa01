package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nats-io/nats.go/jetstream"
)

// Format changes whenever nodes of two releases could not work together. A node
// raises a cluster of an earlier format to its own, which keeps earlier nodes out.
const Format = "2"

var readableFormats = []string{"1", Format}

// The keys of the task stream's metadata.
const idKey, formatKey, shardsKey = "nearword.id", "nearword.format", "nearword.shards"

// A role is one of a cluster's four streams.
type role int

const (
	taskStream role = iota
	resultStream
	bodyStream
	snapshotStream
	streamCount
)

var roles = [streamCount]struct {
	name  string // a format for the cluster's name
	share int64  // of the account's storage in percent, where each stream must state its size
}{
	taskStream:     {"nearword_%s_tasks", 10},
	resultStream:   {"nearword_%s_verdicts", 2},
	bodyStream:     {"OBJ_nearword_%s_bodies", 20},
	snapshotStream: {"OBJ_nearword_%s_snapshots", 48},
}

func (s *Store) streamName(r role) string { return fmt.Sprintf(roles[r].name, s.name) }

// open makes one attempt. Of nodes that found a cluster at once, one makes the
// stream of tasks, and the others find that stream when they try again.
func (s *Store) open(ctx context.Context, config Config) error {
	account, err := s.account(ctx)
	if err != nil {
		return err
	}
	streams, err := s.findStreams(ctx)
	if err != nil {
		return err
	}
	if err := s.identify(streams, config); err != nil {
		return final{err}
	}
	replicas := max(config.Replicas, 1)
	if tasks := streams[taskStream]; tasks != nil {
		replicas = max(replicas, tasks.CachedInfo().Config.Replicas)
	}
	sizes, err := s.planStreams(ctx, streams, quotaOf(account, replicas))
	if err != nil {
		return err
	}
	for r, stream := range streams {
		if stream == nil {
			streams[r], err = s.createStream(ctx, role(r), replicas, sizes[r])
		} else {
			streams[r], err = s.updateStream(ctx, role(r), stream, replicas)
		}
		if err != nil {
			return explainRefusal(err, s.streamName(role(r)), replicas)
		}
	}
	s.tasks, s.results = streams[taskStream], streams[resultStream]
	if s.bodies, err = s.openBucket(ctx, streams[bodyStream], bodyStallTimeout); err != nil {
		return err
	}
	s.snapshots, err = s.openBucket(ctx, streams[snapshotStream], snapshotStallTimeout)
	return err
}

func (s *Store) account(ctx context.Context) (*jetstream.AccountInfo, error) {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	account, err := s.js.AccountInfo(ctx)
	if errors.Is(err, jetstream.ErrJetStreamNotEnabled) || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) {
		return nil, final{errors.New("it has no JetStream for this account; start nats-server with -js")}
	}
	return account, err
}

// findStreams leaves nil for a stream that does not exist. It looks for the tasks
// last, because they are made first: if another stream is found and they are not,
// they have been lost, and are not just being made.
func (s *Store) findStreams(ctx context.Context) (streams [streamCount]jetstream.Stream, _ error) {
	for r := streamCount - 1; r >= taskStream; r-- {
		stream, err := s.js.Stream(ctx, s.streamName(r))
		if err == nil {
			streams[r] = stream
		} else if !errors.Is(err, jetstream.ErrStreamNotFound) {
			return streams, err
		}
	}
	return streams, nil
}

// identify sets the ID and the shard count, and checks them against the config.
func (s *Store) identify(streams [streamCount]jetstream.Stream, config Config) error {
	if tasks := streams[taskStream]; tasks != nil {
		if err := s.adopt(tasks.CachedInfo().Config.Metadata, config); err != nil {
			return err
		}
		if results := streams[resultStream]; results != nil && !slices.Contains(results.CachedInfo().Config.Subjects, s.Subject("verdict.>")) {
			return fmt.Errorf("the stream %s is left from an earlier cluster named %q; remove all of that one's streams, or use another name", nameOf(results), s.name)
		}
		return nil
	}
	for _, stream := range streams {
		if stream != nil {
			return fmt.Errorf("it has the stream %s but not %s; restore that from a backup, or remove all streams of the cluster %q to start a new one", nameOf(stream), s.streamName(taskStream), s.name)
		}
	}
	if config.ID != "" {
		return fmt.Errorf("it has no cluster named %q, and the data folder belongs to the cluster %s", s.name, config.ID)
	}
	s.ID, s.Shards = rand.Text()[:12], cmp.Or(config.Shards, 1)
	return s.adopt(s.metadata(), config)
}

func (s *Store) metadata() map[string]string {
	return map[string]string{idKey: s.ID, formatKey: Format, shardsKey: strconv.Itoa(s.Shards)}
}

func (s *Store) adopt(metadata map[string]string, config Config) error {
	s.ID = metadata[idKey]
	s.Shards, _ = strconv.Atoi(metadata[shardsKey]) // 0 is refused below
	switch {
	case metadata[formatKey] != "" && !slices.Contains(readableFormats, metadata[formatKey]):
		return fmt.Errorf("the cluster %q has format %s, and this Nearword has format %s", config.Name, metadata[formatKey], Format)
	case s.ID == "" || s.Shards < 1:
		return fmt.Errorf("the stream for the cluster %q was not made by Nearword; use another name", config.Name)
	case config.ID != "" && config.ID != s.ID:
		return fmt.Errorf("the data folder belongs to another cluster, %s; the one named %q here is %s", config.ID, config.Name, s.ID)
	case config.Shards != 0 && config.Shards != s.Shards:
		return fmt.Errorf("the shard count of the cluster %q is %d, not %d", config.Name, s.Shards, config.Shards)
	}
	for _, shard := range config.Hold {
		if shard < 0 || shard >= s.Shards {
			return fmt.Errorf("the cluster %q has no shard %d: its shard count, which its first node sets, is %d, and numbers start at 0", config.Name, shard, s.Shards)
		}
	}
	return nil
}

// planStreams checks that the account allows all the missing streams, before any
// is made, and returns their MaxBytes. Those are 0 unless the account demands them.
func (s *Store) planStreams(ctx context.Context, streams [streamCount]jetstream.Stream, q quota) (sizes [streamCount]int64, _ error) {
	const mostShared = 10 << 30
	missing, untaken := 0, int64(100)
	for r, stream := range streams {
		if stream == nil {
			missing++
		} else {
			untaken -= roles[r].share
		}
	}
	if missing > 0 && q.maxStreams > 0 && q.streams+missing > q.maxStreams {
		return sizes, final{fmt.Errorf("the account's max_streams is %d and it has %d streams, but the cluster needs %d more; raise max_streams", q.maxStreams, q.streams, missing)}
	}
	if missing == 0 || !q.maxBytesRequired {
		return sizes, nil
	}
	room, err := s.serverRoom(ctx, q, mostShared)
	if err != nil {
		return sizes, explainRefusal(err, s.streamName(taskStream), q.replicas)
	}
	percent := min(cmp.Or(room, q.unreserved())/untaken, mostShared/100)
	for r := range sizes {
		sizes[r] = max(min(roles[r].share*percent, q.maxStreamBytes), 1)
	}
	return sizes, nil
}

// createStream gives every stream DiscardNew. With JetStream's default, a stream at
// its limit would drop its oldest messages, whether or not a snapshot has them.
func (s *Store) createStream(ctx context.Context, r role, replicas int, maxBytes int64) (jetstream.Stream, error) {
	config := jetstream.StreamConfig{Name: s.streamName(r), Replicas: replicas, MaxBytes: maxBytes, Discard: jetstream.DiscardNew}
	switch r {
	case taskStream:
		config.Subjects, config.Metadata = []string{s.Subject("task.*")}, s.metadata()
	case resultStream:
		config.Subjects = []string{s.Subject("verdict.>")}
	default:
		bucket := jetstream.ObjectStoreConfig{Bucket: strings.TrimPrefix(config.Name, bucketPrefix), Replicas: replicas, MaxBytes: maxBytes}
		if _, err := s.js.CreateObjectStore(ctx, bucket); err != nil {
			return nil, err
		}
		return s.js.Stream(ctx, config.Name)
	}
	return s.js.CreateStream(ctx, config)
}

// updateStream changes only what the cluster depends on, and keeps the operator's limits.
func (s *Store) updateStream(ctx context.Context, r role, stream jetstream.Stream, replicas int) (jetstream.Stream, error) {
	config := stream.CachedInfo().Config
	oldFormat := r == taskStream && config.Metadata[formatKey] != Format
	if !oldFormat && config.Replicas >= replicas && config.Discard == jetstream.DiscardNew {
		return stream, nil
	}
	if oldFormat {
		config.Metadata = maps.Clone(config.Metadata)
		config.Metadata[formatKey] = Format
	}
	config.Replicas, config.Discard = max(config.Replicas, replicas), jetstream.DiscardNew
	return s.js.UpdateStream(ctx, config)
}

// explainRefusal makes an error final if it comes from how NATS is configured.
func explainRefusal(err error, stream string, replicas int) error {
	switch code := codeOf(err); {
	case code == codeNotClustered:
		return final{fmt.Errorf("it is a single server, so it cannot keep %d replicas", replicas)}
	case code == codeNoTier:
		return final{fmt.Errorf("the account has no tier of JetStream for %d replicas; choose another number, as --replicas does", replicas)}
	case cannotReserve(err), code == codeServerFull, code == codeTooManyStreams, code == codeMaxBytesRequired, code == codeMaxBytesTooLarge:
		return final{fmt.Errorf("its limits do not allow the stream %s: %w", stream, err)}
	}
	return err
}
