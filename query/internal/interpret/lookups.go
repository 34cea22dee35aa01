package interpret

import (
	"context"

	"github.com/nearword/nearword/query/internal/plan"
)

// lookups gathers questions to the index, so that many take one round trip to a shard.
type lookups struct {
	shard  plan.Shard
	layout *plan.Layout
	memory *memory
	budget plan.Budget

	questions []plan.Lookup
	answers   []*[]plan.Term // where the answer to each goes
}

func (in *Interpreter) newLookups() lookups {
	return lookups{shard: in.shard, layout: &in.layout.Layout, memory: in.memory}
}

// ask queues a look-up. The next run leaves its answer in *answer.
func (l *lookups) ask(answer *[]plan.Term, question plan.Lookup) {
	l.questions, l.answers = l.memory.lookups.Append(l.questions, question), l.memory.answers.Append(l.answers, answer)
}

// run makes the queued look-ups, if there are any.
func (l *lookups) run(ctx context.Context) error {
	questions, answers := l.questions, l.answers
	if len(questions) == 0 {
		return nil
	}
	l.questions, l.answers = questions[:0], answers[:0]
	found, err := l.shard.LookUp(ctx, l.layout, questions)
	if err != nil {
		return err
	}
	for i, terms := range found {
		*answers[i] = terms
		if err := l.budget.Spend(len(terms)); err != nil {
			return err
		}
	}
	return nil
}

// docs sums the document frequencies of some terms.
func docs(terms []plan.Term) (sum int) {
	for i := range terms {
		sum += terms[i].Docs
	}
	return sum
}
