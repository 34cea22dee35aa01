// Package interpret is the one place that decides what a query's words may mean,
// and how likely each meaning is. Searches, suggestions and completions all start
// from its Reading of a text. docs/ranking.md explains the model.
//
// It works in three steps:
//
//   - The outliner cuts the parsed query into words, and builds the tree of what must match.
//   - The expander asks the index about each word, in a few rounds, and makes guesses.
//   - The weigher turns each word's guesses into the weighted candidates of a plan.
//
// That first plan doubts only the words that it has reason to. If it finds too little,
// widen.go looks for evidence against the others.
package interpret

import (
	"context"
	"slices"
	"sync"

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
	Spelling bool // it is read for its spelling alone, even if the settings turn typos off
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

	text    Text
	byTitle bool // some title is the text, as the plan spells it
	outline
}

// Read interprets a text.
func (in *Interpreter) Read(ctx context.Context, text Text) (*Reading, error) {
	r, err := in.outline(ctx, text)
	if err != nil {
		return nil, err
	}
	in.expander = expander{
		profile: in.profile, layout: &in.layout, memory: in.memory, lookups: in.newLookups(),
		words: r.words, short: r.isShort() && !in.scoring.Plain, lone: r.countedItems() == len(r.items) && len(r.words) == 1,
	}
	if err := in.expander.lookUpTyped(ctx); err != nil {
		return nil, err
	}
	if err := in.expander.expand(ctx, narrow); err != nil {
		return nil, err
	}
	r.Plan = in.plan(r)
	r.Plan.AsTypedFirst = !in.scoring.Plain && putsTypedFirst(r.Plan)
	if r.Plan.WantsAll && slices.ContainsFunc(r.words, (*word).canWiden) {
		err = in.widen(ctx, r)
	}
	return r, err
}

// outline parses a text, and returns a reading of it that has no plan yet.
func (in *Interpreter) outline(ctx context.Context, text Text) (_ *Reading, err error) {
	if text.Syntax.Mode == syntax.Lenient {
		if text.Syntax.Words, err = in.literalNots(ctx, text.Text); err != nil {
			return nil, err
		}
	}
	root, notes, err := syntax.Parse(text.Text, text.Syntax, syntax.Fields{Searched: in.layout.names, All: in.profile.Names})
	if err != nil {
		return nil, err
	}
	r := in.memory.readings.Put(Reading{Notes: notes, text: text})
	in.outliner = outliner{profile: in.profile, layout: &in.layout, memory: in.memory, text: text, plain: in.scoring.Plain}
	r.outline, err = in.outliner.read(root)
	return r, err
}

// plan weighs the guesses that a reading's words have at present.
func (in *Interpreter) plan(r *Reading) *plan.Plan {
	p := in.memory.plans.Put(plan.Plan{ID: in.nextID(), Layout: &in.layout.Layout, Tree: r.tree, K1: model.K1})
	p.WantsAll, p.Boosts = r.isShort(), in.scoring.Boosts
	p.Clauses = in.memory.clauses.Take(len(r.items))
	for i, it := range r.items {
		p.Clauses[i] = in.weigher().clause(it)
		if it.counted {
			p.Words = in.memory.ints.Append(p.Words, i)
		}
	}
	if in.scoring.K1 != nil {
		p.K1 = *in.scoring.K1
	}
	if in.scoring.Plain {
		p.Plain = in.layout.plain
	} else if !r.hasOr && in.layout.hasTitle {
		p.Title = in.title(r.items)
	}
	return p
}

func (in *Interpreter) weigher() weigher { return weigher{in.profile.Statistics.Docs, in.memory} }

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
