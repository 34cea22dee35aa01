package expand

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/query/internal/syntax"
)

// Auto is the Distance at which the model decides how many typos to forgive.
const Auto = -1

// Options says how to read and score a query.
type Options struct {
	Text     string
	Syntax   syntax.Mode
	Distance int
	Prefix   bool
	All      bool // words side by side must all match
	Fields   []invertedindex.Field
	Flat     bool
	K1, B    *float64
}

// A Planner makes the plans for one query.
type Planner struct {
	*Profile
	options Options
	memory  *Memory
	shard   plan.Shard
	layout  *plan.Layout

	// Notes tells of what was read in a way that the user may not have meant.
	Notes []string

	outline
	budget  plan.Budget
	lookups []plan.Lookup
	answers []*[]plan.Term // where each lookup's answer goes
}

// NewPlanner parses a query.
func NewPlanner(memory *Memory, profile *Profile, shard plan.Shard, options Options) (*Planner, error) {
	p := memory.planners.Put(Planner{Profile: profile, options: options, memory: memory, shard: shard})
	p.layout = &plan.Layout{Fields: p.searchedFields()}
	names, all := make([]string, len(p.layout.Fields)), memory.ints.Take(len(p.layout.Fields))
	for i, field := range p.layout.Fields {
		names[i], all[i] = field.Name, i
	}
	p.layout.Scopes = [][]int{all}
	root, notes, err := syntax.Parse(options.Text, options.Syntax, syntax.Fields{Searched: names, All: profile.Names})
	if err != nil {
		return nil, err
	}
	p.Notes = notes
	return p, p.read(root)
}

func (p *Planner) searchedFields() []plan.Field {
	chosen := p.options.Fields
	if len(chosen) == 0 && !p.options.Flat && p.options.B == nil {
		return p.fields
	}
	if len(chosen) == 0 {
		for _, field := range p.Settings.Fields {
			chosen = append(chosen, invertedindex.Field{Name: field.Name})
		}
	}
	fields := p.chooseFields(chosen, p.options.Flat)
	if p.options.B != nil {
		for i := range fields {
			fields[i].B = *p.options.B
		}
	}
	return fields
}

// subscope returns the scope of those fields of another that pass a test.
func (p *Planner) subscope(scope int, keep func(plan.Field) bool) int {
	fields := slices.DeleteFunc(slices.Clone(p.layout.Scopes[scope]), func(i int) bool { return !keep(p.layout.Fields[i]) })
	if known := slices.IndexFunc(p.layout.Scopes, func(other []int) bool { return slices.Equal(other, fields) }); known >= 0 {
		return known
	}
	p.layout.Scopes = append(p.layout.Scopes, fields)
	return len(p.layout.Scopes) - 1
}

// typoScope returns the fields in which a word's typos are forgiven.
func (p *Planner) typoScope(w *word) int {
	exact := p.Settings.Typos.ExactFields
	titlesOnly := w.width == wideTitles && w.automatic && !w.rare()
	if len(exact) == 0 && !titlesOnly {
		return w.scope
	}
	return p.subscope(w.scope, func(f plan.Field) bool {
		return (f.Title > 0 || !titlesOnly) && !slices.ContainsFunc(exact, func(name string) bool { return fault.Within(f.Name, name) })
	})
}

// ask queues a lookup, whose answer the next gather leaves in *answer.
func (p *Planner) ask(answer *[]plan.Term, lookup plan.Lookup) {
	p.lookups, p.answers = p.memory.lookups.Append(p.lookups, lookup), p.memory.answers.Append(p.answers, answer)
}

// gather makes all queued lookups in one round trip.
func (p *Planner) gather(ctx context.Context) error {
	if len(p.lookups) == 0 {
		return nil
	}
	found, err := p.shard.Gather(ctx, p.layout, p.lookups)
	for i := range found {
		*p.answers[i] = found[i]
		err = cmp.Or(err, p.budget.Spend(len(found[i])))
	}
	p.lookups, p.answers = p.lookups[:0], p.answers[:0]
	return err
}

// A width says how far a plan doubts the query's words.
type width uint8

const (
	narrow     width = iota
	wideTitles       // even common words, but only for what titles hold
	wide             // even common words, and unlikely candidates are kept
)

// Plan expands the query's words. If no document then holds them all, or no title
// is the query, it tries again more widely, and keeps that plan if it does better.
func (p *Planner) Plan(ctx context.Context) (*plan.Plan, error) {
	first, err := p.plan(ctx, narrow)
	if err != nil || !p.wantsAll(first) || !slices.ContainsFunc(p.words, (*word).canWiden) {
		return first, err
	}
	// One finished word that is near a title is no evidence of a typo.
	seeksTitle := len(first.Title) > 1 || first.Unfinished
	before, err := p.cover(ctx, first, seeksTitle)
	if err != nil || before == plan.WholeTitle || before == plan.AllWords && !seeksTitle {
		return first, err
	}
	wider := wide
	if before == plan.AllWords {
		wider = wideTitles
	}
	second, err := p.plan(ctx, wider)
	if _, tooWide := errors.AsType[*fault.Error](err); tooWide {
		return first, nil
	} else if err != nil {
		return nil, err
	}
	if after, err := p.cover(ctx, second, seeksTitle); after > before || err != nil {
		return second, err
	}
	return first, nil
}

// cover asks the index only if the plan itself does not tell.
func (p *Planner) cover(ctx context.Context, made *plan.Plan, seeksTitle bool) (plan.Coverage, error) {
	for _, n := range made.Words {
		if len(made.Clauses[n].Candidates) == 0 {
			return plan.SomeWords, nil
		}
	}
	if n := made.Tree.Clause; n >= 0 && len(made.Words) == 1 && p.items[n].phrase == nil && !seeksTitle {
		return plan.AllWords, nil // each candidate of a word is in some document
	}
	return p.shard.Cover(ctx, made)
}

func (p *Planner) plan(ctx context.Context, width width) (*plan.Plan, error) {
	p.budget = plan.Budget{}
	for _, step := range []func(w *word){p.askTyped, p.askNear, p.askShorterSides, p.askSplits, p.askNearest, p.askLooseSplits, p.askStems} {
		for _, w := range p.words {
			w.width = width
			step(w)
		}
		if err := p.gather(ctx); err != nil {
			return nil, err
		}
	}
	result := &plan.Plan{Layout: p.layout, Tree: p.tree, K1: DefaultK1, Clauses: p.memory.clauses.Take(len(p.items))}
	if p.options.K1 != nil {
		result.K1 = *p.options.K1
	}
	for i, it := range p.items {
		result.Clauses[i] = p.clause(it)
		if it.counted {
			result.Words = p.memory.ints.Append(result.Words, i)
		}
	}
	if p.options.Flat {
		p.flatten(result)
	} else {
		p.addBonuses(result)
	}
	return result, nil
}

func (p *Planner) clause(it *item) plan.Clause {
	if it.phrase == nil {
		cl := p.weigh(it.word)
		cl.Boost, cl.Marked = it.boost, it.boost > 0 && !it.word.inBigram
		return cl
	}
	phrase := &plan.Phrase{Slop: it.slop}
	cl := plan.Clause{Boost: it.boost, Marked: it.boost > 0, Candidates: []plan.Candidate{{Phrase: phrase, Weight: 1}}}
	for _, w := range it.phrase {
		slot := p.weigh(w)
		phrase.Slots = p.memory.clauses.Append(phrase.Slots, slot)
		cl.IDF += slot.IDF
	}
	cl.Text = `"` + cl.Candidates[0].Text() + `"`
	return cl
}

func (p *Planner) flatten(result *plan.Plan) {
	words, fields := 0, p.layout.Fields
	for _, totals := range p.Overview.Fields {
		if len(fields) > 0 && fields[0].Name == totals.Name {
			words, fields = words+totals.Words, fields[1:]
		}
	}
	result.Flat, result.FlatB = float64(max(words, 1))/float64(max(p.Overview.Docs, 1)), flatB
	if p.options.B != nil {
		result.FlatB = *p.options.B
	}
}

// wantsAll reports whether a document that holds all words is what was asked for.
func (p *Planner) wantsAll(result *plan.Plan) bool {
	return !p.hasOr && len(result.Words) > 0 && len(result.Words) <= shortQuery
}

func (p *Planner) addBonuses(result *plan.Plan) {
	if len(result.Words) > 1 {
		result.Proximity = proximityBonus
	}
	if len(result.Words) > 1 && p.wantsAll(result) {
		for _, n := range result.Words {
			result.AllBonus += allWordsBonus * result.Clauses[n].IDF / float64(len(result.Words)-1)
		}
	}
	if p.hasOr || !slices.ContainsFunc(p.layout.Fields, func(f plan.Field) bool { return f.Title > 0 }) {
		return
	}
	for i, it := range p.items {
		if !it.inTitle {
			continue
		}
		result.Title = p.memory.ints.Append(result.Title, i)
		result.Unfinished = it.phrase == nil && it.word.prefix
		for _, w := range append([]*word{it.word}, it.phrase...) {
			if w != nil && !p.Analyzer.IsStop(w.form) {
				result.TitleContent++
			}
		}
	}
}
