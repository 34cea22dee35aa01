package query

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/nearword/nearword/internal/filter"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/expand"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/query/internal/shard"
	"github.com/nearword/nearword/query/internal/syntax"
)

// Search runs a query on a snapshot. A fault in the query is an *Error. If ctx
// ends first there is no result, never a part of one.
func Search(ctx context.Context, snapshot *invertedindex.Snapshot, q Query) (result *Result, err error) {
	err = onSnapshot(ctx, snapshot, func(s searcher) (err error) {
		result, err = s.search(ctx, q)
		return err
	})
	return result, err
}

// A searcher takes queries through their steps, wherever the documents are.
type searcher struct {
	profile    *expand.Profile
	shard      plan.Shard
	memory     *expand.Memory // for the length of a search
	exhaustive bool           // for tests
}

func onSnapshot(ctx context.Context, snapshot *invertedindex.Snapshot, use func(searcher) error) error {
	local := shard.New(snapshot)
	defer local.Close()
	return stopped(ctx, segment.SetOf(snapshot).Read(func() error {
		profile, err := profileOf(ctx, snapshot, local)
		if err != nil {
			return err
		}
		return use(searcher{profile: profile, shard: local})
	}))
}

func profileOf(ctx context.Context, snapshot *invertedindex.Snapshot, local *shard.Local) (*expand.Profile, error) {
	return segment.Derive(segment.SetOf(snapshot), func() (*expand.Profile, error) {
		overview, err := local.Overview(ctx)
		if err != nil {
			return nil, err
		}
		return expand.NewProfile(snapshot.Analyzer(), snapshot.Settings(), overview), nil
	})
}

func stopped(ctx context.Context, err error) error {
	if err != nil && err == ctx.Err() {
		return fmt.Errorf("the search was stopped before it finished: %w", err)
	}
	return err
}

// A pass is one query, planned and ranked.
type pass struct {
	planner *expand.Planner
	plan    *plan.Plan
	ranking *plan.Ranking
	entries []plan.Entry
}

func (s searcher) search(ctx context.Context, q Query) (*Result, error) {
	s.memory = expand.NewMemory()
	defer s.memory.Release()
	p, err := s.rank(ctx, q)
	if err != nil {
		return nil, err
	}
	result := &Result{Query: q.Text, Total: p.ranking.Matches.Total(), Notes: p.planner.Notes, Facets: facetCounts(q.Facets, p.ranking.Facets)}
	if q.Explain {
		result.Words = explainWords(p.plan.Clauses)
	}
	page := p.entries[:min(q.depth(), len(p.entries))]
	page = page[min(q.Offset, len(page)):]
	if result.Hits, err = s.hits(ctx, q, p.plan, page); err != nil {
		return nil, err
	}
	if q.Detail == DetailFull {
		result.Suggestion, err = s.suggest(ctx, q, p)
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

// rank plans and scores a query.
func (s searcher) rank(ctx context.Context, q Query) (*pass, error) {
	if err := cmp.Or(q.Validate(), ctx.Err()); err != nil {
		return nil, err
	}
	parsed, err := filter.Parse(q.Filter)
	if err := cmp.Or(err, q.checkFields(s.profile, parsed)); err != nil {
		return nil, err
	}
	p := &pass{}
	if p.planner, err = expand.NewPlanner(s.memory, s.profile, s.shard, q.expandOptions()); err != nil {
		return nil, err
	}
	if p.plan, err = p.planner.Plan(ctx); err != nil {
		return nil, err
	}
	s.complete(p.plan, q, parsed)
	if q.Feedback && len(p.plan.Words) > 0 {
		if err := s.feedBack(ctx, p); err != nil {
			return nil, err
		}
	}
	return p, s.score(ctx, p)
}

func (q Query) expandOptions() expand.Options {
	return expand.Options{
		Text: q.Text, Distance: q.Typos.distance(), Prefix: q.Prefix, All: q.Match == MatchAll,
		Syntax: [...]syntax.Mode{SyntaxLenient: syntax.Lenient, SyntaxPlain: syntax.Plain, SyntaxStrict: syntax.Strict}[q.Syntax],
		Fields: q.Fields, Flat: q.Ranking == RankingBM25, K1: q.K1, B: q.B,
	}
}

// complete adds to a plan what does not depend on the query's words.
func (s searcher) complete(p *plan.Plan, q Query, parsed *filter.Node) {
	p.Filter, p.Depth, p.Exhaustive = parsed, q.depth(), s.exhaustive
	p.Distinct = cmp.Or(q.Distinct, s.profile.Settings.Distinct)
	for _, by := range slices.Concat(q.Sort, q.TieBreak) {
		p.Sort = append(p.Sort, plan.Sort(by))
	}
	if p.Ahead = len(q.Sort); p.Ahead > 0 {
		p.Proximity = 0
	}
	for _, facet := range q.Facets {
		p.Facets = append(p.Facets, plan.Facet{Field: facet.Field, Bounds: facet.Bounds})
	}
}

func (s searcher) score(ctx context.Context, p *pass) (err error) {
	if p.ranking, err = s.shard.Score(ctx, p.plan); err == nil {
		p.entries = p.ranking.Finish(p.plan)
	}
	return err
}

func (s searcher) feedBack(ctx context.Context, p *pass) error {
	first := &pass{plan: new(*p.plan)}
	first.plan.Depth, first.plan.Sort, first.plan.Ahead, first.plan.Facets = expand.FeedbackDocs, nil, 0, nil
	if err := s.score(ctx, first); err != nil {
		return err
	}
	best := first.entries[:min(len(first.entries), expand.FeedbackDocs)]
	fetched, err := s.fetch(ctx, best, plan.Want{Document: true})
	if err != nil {
		return err
	}
	objects, scores := make([][]byte, len(best)), make([]float64, len(best))
	for i := range best {
		objects[i], scores[i] = fetched[i].JSON, best[i].Score
	}
	return p.planner.AddFeedback(ctx, p.plan, objects, scores)
}

func (s searcher) fetch(ctx context.Context, entries []plan.Entry, want plan.Want) ([]plan.Fetched, error) {
	if len(entries) == 0 {
		return nil, nil
	}
	wants := slices.Repeat([]plan.Want{want}, len(entries))
	for i := range entries {
		wants[i].Address = entries[i].Address
	}
	return s.shard.Fetch(ctx, wants)
}

// newHits copies the entries' ids and pages out of the index's files, all at once.
func newHits(entries []plan.Entry) []Hit {
	var text strings.Builder
	size := 0
	for i := range entries {
		size += len(entries[i].ID) + len(entries[i].Page)
	}
	text.Grow(size)
	keep := func(s string) string {
		text.WriteString(s)
		return text.String()[text.Len()-len(s):]
	}
	hits := make([]Hit, len(entries))
	for i := range entries {
		hits[i].ID, hits[i].Page, hits[i].Score = keep(entries[i].ID), keep(entries[i].Page), entries[i].Score
	}
	return hits
}

func (s searcher) hits(ctx context.Context, q Query, p *plan.Plan, page []plan.Entry) ([]Hit, error) {
	hits := newHits(page)
	if q.Detail == DetailIDs && !q.Explain {
		return hits, nil
	}
	fetched, err := s.fetch(ctx, page, plan.Want{Document: q.Detail != DetailIDs, Matches: q.Detail == DetailFull, Trace: q.Explain})
	highlighter := highlighters.Get().(*highlighter)
	defer highlighters.Put(highlighter)
	for i, f := range fetched {
		hit := &hits[i]
		hit.Document = f.JSON
		hit.Marks = slices.Grow(hit.Marks, len(f.Matches))
		for _, m := range f.Matches {
			hit.Marks = append(hit.Marks, Mark{m.Field, m.Leaf, m.Start, m.End, m.Clause})
		}
		if q.Detail == DetailFull {
			hit.Highlights = highlighter.snippets(hit.Document, hit.Marks)
		}
		if q.Explain {
			hit.Explanation = explainScore(p, f.Trace, page[i].Proximity)
		}
	}
	return hits, err
}
