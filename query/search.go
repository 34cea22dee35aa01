package query

import (
	"cmp"
	"context"
	"fmt"
	"reflect"

	"github.com/nearword/nearword/internal/filter"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/interpret"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/query/internal/shard"
	"github.com/nearword/nearword/query/internal/syntax"
)

// Search runs a query on a snapshot. A mistake in the query is an *Error. If ctx
// ends first there is no result, never a part of one.
func Search(ctx context.Context, snapshot *invertedindex.Snapshot, q Query) (result *Result, err error) {
	err = onSnapshot(ctx, snapshot, func(c collection) (err error) {
		result, err = c.search(ctx, q)
		return err
	})
	return result, err
}

// A collection is the documents that one search runs on, wherever they are.
type collection struct {
	profile    *interpret.Profile
	shard      plan.Shard
	exhaustive bool // take no shortcut, as the tests do to check those
}

// onSnapshot calls use with a snapshot's documents, for one search.
func onSnapshot(ctx context.Context, snapshot *invertedindex.Snapshot, use func(collection) error) error {
	local := shard.New(snapshot)
	defer local.Close()
	return explainStop(ctx, segment.SetOf(snapshot).Read(func() error {
		profile, err := profileOf(ctx, snapshot, local)
		if err != nil {
			return err
		}
		return use(collection{profile: profile, shard: local})
	}))
}

func profileOf(ctx context.Context, snapshot *invertedindex.Snapshot, local *shard.Local) (*interpret.Profile, error) {
	return segment.Derive(segment.SetOf(snapshot), func() (*interpret.Profile, error) {
		statistics, err := local.Statistics(ctx)
		if err != nil {
			return nil, err
		}
		return interpret.NewProfile(rulesOf(snapshot), statistics), nil
	})
}

// rulesOf reuses the rules of an earlier commit that had the same settings. Such
// commits share their lists and maps, so comparing them takes no time.
func rulesOf(snapshot *invertedindex.Snapshot) *interpret.Rules {
	settings := snapshot.Settings()
	return segment.Carry(segment.SetOf(snapshot),
		func(rules *interpret.Rules) bool { return reflect.DeepEqual(rules.Settings, settings) },
		func() *interpret.Rules { return interpret.NewRules(snapshot.Analyzer(), settings) })
}

func explainStop(ctx context.Context, err error) error {
	if err != nil && err == ctx.Err() {
		return fmt.Errorf("the search was stopped before it finished: %w", err)
	}
	return err
}

// A search is one Query on its way through the stages:
//
//	parse → look up → interpret → match → score → collect → present
//
// The interpreter makes a plan by the first three, the shard ranks it by the next
// three, and present.go has the last.
type search struct {
	collection
	query       Query
	filter      *filter.Node
	interpreter *interpret.Interpreter
	best        bestHit // once it is known
}

// begin checks a query. Call the search's end when it has been answered.
func (c collection) begin(ctx context.Context, q Query) (*search, error) {
	if err := q.Validate(); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	parsed, err := q.parsedFilter()
	if err != nil {
		return nil, err
	}
	if err := q.checkFields(c.profile, parsed); err != nil {
		return nil, err
	}
	boosts, err := c.rankBoosts(ctx, &q)
	if err != nil {
		return nil, err
	}
	scoring := interpret.Scoring{Fields: q.Fields, Plain: q.Ranking == RankingBM25, K1: q.K1, B: q.B, Boosts: boosts}
	return &search{collection: c, query: q, filter: parsed.root, interpreter: interpret.New(c.profile, c.shard, scoring)}, nil
}

func (s *search) end() { s.interpreter.Release() }

func (c collection) search(ctx context.Context, q Query) (*Result, error) {
	s, err := c.begin(ctx, q)
	if err != nil {
		return nil, err
	}
	defer s.end()

	reading, err := s.interpreter.Read(ctx, q.text())
	if err != nil {
		return nil, err
	}
	if q.Feedback && len(reading.Plan.Words) > 0 {
		if err := s.addFeedback(ctx, reading); err != nil {
			return nil, err
		}
	}
	ranking, err := s.rank(ctx, reading.Plan)
	if err != nil {
		return nil, err
	}
	result, err := s.present(ctx, reading, &ranking)
	if err != nil {
		return nil, err
	}
	if q.Detail == DetailFull || q.Suggest {
		if result.Suggestion, err = s.suggest(ctx, reading, &ranking); err != nil {
			return nil, err
		}
	}
	return result, nil
}

var syntaxModes = [...]syntax.Mode{SyntaxLenient: syntax.Lenient, SyntaxPlain: syntax.Plain, SyntaxStrict: syntax.Strict}

// text returns what the interpreter needs to know of a query.
func (q *Query) text() interpret.Text {
	return interpret.Text{
		Text: q.Text, Syntax: syntax.Options{Mode: syntaxModes[q.Syntax], RequirePhrases: q.RequirePhrases},
		Distance: q.Typos.distance(), Prefix: q.Prefix, All: q.Match == MatchAll,
	}
}

// addFeedback extends a reading by the words that its best hits have in common.
func (s *search) addFeedback(ctx context.Context, reading *interpret.Reading) error {
	selection := s.selection(reading.Plan, s.query.Sort, model.FeedbackDocs)
	selection.Order = plan.Order{}
	ranking, err := s.run(ctx, reading.Plan, selection)
	if err != nil {
		return err
	}
	best, feedback := ranking.Entries[:min(len(ranking.Entries), model.FeedbackDocs)], s.interpreter.NewFeedback()
	err = s.fetch(ctx, reading.Plan, best, plan.FetchRequest{Document: true}, func(i int, fetched *plan.Fetched) error {
		feedback.AddHit(fetched.JSON, best[i].Score)
		return nil
	})
	if err != nil {
		return err
	}
	return feedback.Extend(ctx, reading)
}

// distinct returns the field of which each value gives one hit at most, if there is one.
func (s *search) distinct() string { return cmp.Or(s.query.Distinct, s.profile.Settings.Distinct) }
