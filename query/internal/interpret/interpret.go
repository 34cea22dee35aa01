// Package interpret is the one place that decides what a query's words may mean,
// and how likely each meaning is. Searches, suggestions and completions all start
// from its Reading of a text. docs/ranking.md explains the model.
//
// It works in three steps:
//
//   - The outliner cuts the parsed query into words, and builds the tree of what must match.
//   - The expander asks the index about each word, in a few rounds, and makes guesses.
//   - The weigher turns each word's guesses into the weighted candidates of a plan.
package interpret

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/query/internal/syntax"
)

// Scoring says where a search looks, and how it scores what it finds.
type Scoring struct {
	Fields []invertedindex.Field // instead of those in the settings
	Plain  bool                  // plain BM25
	K1, B  *float64
	Boosts []plan.Boost
}

// A Text is what was typed, and how to read it.
type Text struct {
	Text     string
	Syntax   syntax.Options
	Distance int  // in edits, or Auto
	Prefix   bool // the last word may be unfinished
	All      bool // words side by side must all match
}

// Auto is the Distance at which the model decides how many typos to forgive.
const Auto = -1

// An Interpreter reads the texts of one search.
type Interpreter struct {
	profile *Profile
	shard   plan.Shard
	scoring Scoring
	layout  layout
	memory  *memory
	plans   int // how many it has made

	outliner outliner
	expander expander
}

var interpreters = sync.Pool{New: func() any { return &Interpreter{memory: &memory{}} }}

// New returns an interpreter that asks a shard about words. Release it when the search ends.
func New(profile *Profile, shard plan.Shard, scoring Scoring) *Interpreter {
	in := interpreters.Get().(*Interpreter)
	in.profile, in.shard, in.scoring = profile, shard, scoring
	in.layout.start(profile, scoring)
	return in
}

// Release ends the life of every Reading that the interpreter has made.
func (in *Interpreter) Release() {
	in.memory.reset()
	*in = Interpreter{memory: in.memory}
	interpreters.Put(in)
}

// A Reading is what a text was taken to mean.
type Reading struct {
	Plan *plan.Plan
	// Notes tells of what was read in a way that the user may not have meant.
	Notes []string

	text Text
	outline
}

// Read interprets a text.
func (in *Interpreter) Read(ctx context.Context, text Text) (*Reading, error) {
	root, notes, err := syntax.Parse(text.Text, text.Syntax, syntax.Fields{Searched: in.layout.names, All: in.profile.Names})
	if err != nil {
		return nil, err
	}
	r := in.memory.readings.Put(Reading{Notes: notes, text: text})
	in.outliner = outliner{profile: in.profile, layout: &in.layout, memory: in.memory, text: text, plain: in.scoring.Plain}
	if r.outline, err = in.outliner.read(root); err != nil {
		return nil, err
	}
	in.expander = expander{profile: in.profile, layout: &in.layout, memory: in.memory, lookups: in.newLookups(), words: r.words}
	if err := in.expander.lookUpTyped(ctx); err != nil {
		return nil, err
	}
	if r.Plan, err = in.plan(ctx, r, narrow); err != nil {
		return nil, err
	}
	if r.Plan.WantsAll && slices.ContainsFunc(r.words, (*word).canWiden) {
		err = in.widen(ctx, r)
	}
	return r, err
}

// widen doubts more of the words if no document holds them all, or if no title is
// the query. It keeps the wider plan only if that finds what was lacking.
func (in *Interpreter) widen(ctx context.Context, r *Reading) error {
	// One finished word that is near a title is no evidence of a typo.
	seeksTitle := len(r.Plan.Title.Slots) > 1 || r.Plan.Title.Unfinished
	before, err := in.cover(ctx, r, r.Plan, seeksTitle)
	if err != nil || before == plan.WholeTitle || before == plan.AllWords && !seeksTitle {
		return err
	}
	width := wide
	if before == plan.AllWords {
		width = wideTitles
	}
	wider, err := in.plan(ctx, r, width)
	if _, tooWide := errors.AsType[*fault.Error](err); tooWide {
		return nil
	} else if err != nil {
		return err
	}
	after, err := in.cover(ctx, r, wider, seeksTitle)
	if after > before {
		r.Plan = wider
	}
	return err
}

// cover says how fully any document answers a plan. It asks the index only if the
// plan itself does not tell.
func (in *Interpreter) cover(ctx context.Context, r *Reading, p *plan.Plan, seeksTitle bool) (plan.Coverage, error) {
	for _, n := range p.Words {
		if len(p.Clauses[n].Candidates) == 0 {
			return plan.SomeWords, nil
		}
	}
	if p.Tree.IsClause() && len(p.Words) == 1 && r.items[p.Tree.Clause].phrase == nil && !seeksTitle {
		return plan.AllWords, nil // each candidate of a word is in some document
	}
	return in.shard.Cover(ctx, p)
}

// plan expands a reading's words to some width, and weighs what that finds.
func (in *Interpreter) plan(ctx context.Context, r *Reading, width width) (*plan.Plan, error) {
	if err := in.expander.expand(ctx, width); err != nil {
		return nil, err
	}
	p := in.memory.plans.Put(plan.Plan{ID: in.nextID(), Layout: &in.layout.Layout, Tree: r.tree, K1: model.K1, Boosts: in.scoring.Boosts})
	p.Clauses = in.memory.clauses.Take(len(r.items))
	weigher := weigher{docs: in.profile.Statistics.Docs, memory: in.memory}
	for i, it := range r.items {
		p.Clauses[i] = weigher.clause(it)
		if it.counted {
			p.Words = in.memory.ints.Append(p.Words, i)
		}
	}
	p.WantsAll = !r.hasOr && len(p.Words) > 0 && len(p.Words) <= model.ShortQuery
	if in.scoring.K1 != nil {
		p.K1 = *in.scoring.K1
	}
	if in.scoring.Plain {
		p.Plain = in.layout.plain
	} else if !r.hasOr && in.layout.hasTitle {
		p.Title = in.title(r.items)
	}
	return p, nil
}

func (in *Interpreter) nextID() int {
	in.plans++
	return in.plans
}

// title returns the query as a title would have it.
func (in *Interpreter) title(items []*item) (title plan.Title) {
	for i, it := range items {
		if !it.inTitle {
			continue
		}
		title.Slots = in.memory.ints.Append(title.Slots, i)
		title.Unfinished = it.phrase == nil && it.word.prefix
		for w := range it.allWords {
			if !in.profile.Analyzer.IsStop(w.form) { // as the lengths of fields count them
				title.Content++
			}
		}
	}
	return title
}
