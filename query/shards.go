package query

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/fanout"
	"github.com/nearword/nearword/query/internal/interpret"
	"github.com/nearword/nearword/query/internal/shard"
)

// A Shard answers one search for a share of the documents. It is a *Session, or
// carries each request to one, once and in order. The bytes are opaque, and both
// ends check that they speak the same version.
type Shard interface {
	Answer(ctx context.Context, request []byte) ([]byte, error)
}

// SearchShards searches indexes that have the given settings and no id in common,
// as if they were one: it gathers expansions and statistics from all, and has
// each score with the totals. The result equals that of Search on a single index
// of the same documents. If a shard fails, so does the search.
func SearchShards(ctx context.Context, settings invertedindex.Settings, shards []Shard, q Query) (*Result, error) {
	coordinator, err := NewCoordinator(settings)
	if err != nil {
		return nil, err
	}
	return coordinator.Search(ctx, shards, q)
}

// A Coordinator runs SearchShards many times with the same settings, and analyses
// their synonyms and word lists only once. It is safe for use by many goroutines.
type Coordinator struct {
	settings invertedindex.Settings

	mu    sync.Mutex
	rules map[string]*interpret.Rules // by the version of the analysis
}

// NewCoordinator returns a coordinator for shards that have the given settings.
func NewCoordinator(settings invertedindex.Settings) (*Coordinator, error) {
	if _, err := analysis.New(settings.Language); err != nil {
		return nil, err
	}
	return &Coordinator{settings: settings.Clone(), rules: map[string]*interpret.Rules{}}, nil
}

// rulesFor returns the rules under the version of the analysis that the shards
// have. It is an earlier release's until all of them have been brought forward.
func (c *Coordinator) rulesFor(version string) (*interpret.Rules, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.rules[version] == nil {
		analyzer, err := segment.NewAnalyzer(c.settings.Language, version)
		if err != nil {
			return nil, err
		}
		c.rules[version] = interpret.NewRules(analyzer, c.settings)
	}
	return c.rules[version], nil
}

// Search is SearchShards with the coordinator's settings.
func (c *Coordinator) Search(ctx context.Context, shards []Shard, q Query) (*Result, error) {
	all := make(fanout.Shards, len(shards))
	for i, s := range shards {
		all[i] = caller(s)
	}
	statistics, err := all.Statistics(ctx)
	if err != nil {
		return nil, explainStop(ctx, err)
	}
	rules, err := c.rulesFor(cmp.Or(statistics.Analysis, segment.LatestAnalysis))
	if err != nil {
		return nil, err
	}
	result, err := collection{profile: interpret.NewProfile(rules, statistics), shard: all}.search(ctx, q)
	return result, explainStop(ctx, err)
}

func caller(s Shard) fanout.Caller {
	if session, ok := s.(*Session); ok {
		return func(ctx context.Context, request *fanout.Request) (response fanout.Response, err error) {
			err = session.do(func() (err error) {
				response, err = fanout.Serve(ctx, session.local, request)
				return err
			})
			return response, err
		}
	}
	codec := &fanout.Codec[fanout.Request, fanout.Response]{}
	return func(ctx context.Context, request *fanout.Request) (fanout.Response, error) {
		data, err := codec.Encode(request)
		if err == nil {
			data, err = s.Answer(ctx, data)
		}
		if err != nil {
			return fanout.Response{}, err
		}
		return codec.Decode(data)
	}
}

// A Session is a snapshot's side of one call of SearchShards.
type Session struct {
	mu       sync.Mutex
	snapshot *invertedindex.Snapshot // nil once closed
	local    *shard.Local
	codec    fanout.Codec[fanout.Response, fanout.Request]
}

// NewSession takes over a snapshot, which Close releases.
func NewSession(snapshot *invertedindex.Snapshot) *Session {
	return &Session{snapshot: snapshot, local: shard.New(snapshot)}
}

// Answer implements Shard.
func (s *Session) Answer(ctx context.Context, request []byte) (data []byte, err error) {
	err = s.do(func() error {
		decoded, err := s.codec.Decode(request)
		if err != nil {
			return err
		}
		response, err := fanout.Serve(ctx, s.local, &decoded)
		if err == nil {
			data, err = s.codec.Encode(&response)
		}
		return err
	})
	return data, err
}

func (s *Session) do(step func() error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.snapshot == nil {
		return errors.New("the search session is closed")
	}
	return segment.SetOf(s.snapshot).Read(step)
}

// Close ends the session. One that was itself passed to SearchShards must stay
// open until that returns.
func (s *Session) Close() {
	_ = s.do(func() error { // closing twice does no harm
		s.local.Close()
		s.snapshot.Release()
		s.snapshot = nil
		return nil
	})
}
