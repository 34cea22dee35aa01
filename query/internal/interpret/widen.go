package interpret

import (
	"context"
	"errors"
	"slices"

	"github.com/nearword/nearword/internal/english"
	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// The first plan of a query takes every trusted word as meant. A trusted word can
// still be a typo, as in "desert recipes". This file looks for evidence of that, of
// which there are two kinds: a whole title, and the words next to it.

// widen doubts more of the words if no document holds them all, or if no title is
// the query. It keeps only what the index vouches for.
func (in *Interpreter) widen(ctx context.Context, r *Reading) error {
	seeksTitle := in.seeksTitle(r)
	before, err := in.cover(ctx, r, r.Plan, seeksTitle)
	switch {
	case err != nil || before == plan.AllWords && !seeksTitle:
		return err
	case before == plan.WholeTitle:
		in.acceptTitle(r, r.Plan)
		return nil
	}
	width := wide
	if before == plan.AllWords {
		width = wideTitles
	}
	err = in.tryWider(ctx, r, width, before)
	if _, tooWide := errors.AsType[*fault.Error](err); tooWide {
		return nil
	}
	return err
}

func (in *Interpreter) tryWider(ctx context.Context, r *Reading, width width, before plan.Coverage) error {
	if err := in.expander.expand(ctx, width); err != nil {
		return err
	}
	if in.seeksTitle(r) {
		wider := in.plan(r)
		after, err := in.cover(ctx, r, wider, true)
		if after == plan.WholeTitle {
			in.acceptTitle(r, wider)
		}
		if after == plan.WholeTitle || err != nil {
			return err
		}
	}
	if before == plan.AllWords {
		return nil
	}
	vouched, err := in.askNeighbours(ctx, r)
	if err != nil {
		return err
	}
	supported := in.plan(r)
	after, err := in.cover(ctx, r, supported, false)
	if vouched || after > before {
		r.Plan = supported
	}
	return err
}

// seeksTitle reports whether a title could vouch for another spelling of the query.
// It cannot for one word that the index holds, unless that looks like a typo itself:
// "wine" is not a typo because a film is called "Wind".
func (in *Interpreter) seeksTitle(r *Reading) bool {
	slots := r.Plan.Title.Slots
	if len(slots) != 1 {
		return len(slots) > 1
	}
	w, clause := r.items[slots[0]].word, &r.Plan.Clauses[slots[0]]
	switch {
	case w == nil:
		return false
	case !w.indexed():
		return w.listed || w.prefix
	case in.profile.english && !w.trusted() && !w.prefix && !w.short():
		return slices.ContainsFunc(clause.Candidates, func(c plan.Candidate) bool {
			return isRespelling(c) && c.Weight >= model.RivalWeight && english.IsOrdinary(c.Text())
		})
	}
	return w.isStray(clause)
}

// acceptTitle adopts a plan under which some title is the query. If that title may
// be spelt otherwise, it must not lose to every document with the words as typed.
func (in *Interpreter) acceptTitle(r *Reading, p *plan.Plan) {
	r.Plan, r.byTitle = p, true
	respells := func(n int) bool { return slices.ContainsFunc(p.Clauses[n].Candidates, isRespelling) }
	if p.AsTypedFirst && slices.ContainsFunc(p.Words, respells) {
		r.Plan = in.memory.plans.Put(*p)
		r.Plan.ID, r.Plan.AsTypedFirst = in.nextID(), false
	}
}

// isRespelling reports whether a candidate has other letters than were typed.
func isRespelling(c plan.Candidate) bool {
	return c.Distance > 0 && (c.Kind == plan.Near || c.Kind == plan.Completion)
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
