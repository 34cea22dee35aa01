package interpret

import (
	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/plan"
)

// memory holds one search's readings and plans, and serves the next search again.
// Left to the garbage collector, these many small values add a tenth to a quick search.
type memory struct {
	readings   arena.Of[Reading]
	items      arena.Of[item]
	itemLists  arena.Of[*item]
	words      arena.Of[word]
	wordLists  arena.Of[*word]
	guesses    arena.Of[guess]
	guessLists arena.Of[*guess]
	cuts       arena.Of[cut]
	masses     arena.Of[float64]
	lookups    arena.Of[plan.Lookup]
	answers    arena.Of[*[]plan.Term]

	plans      arena.Of[plan.Plan]
	nodeLists  arena.Of[*plan.Node]
	clauses    arena.Of[plan.Clause]
	candidates arena.Of[plan.Candidate]
	forms      arena.Of[plan.Form]
	ints       arena.Of[int]
}

func (m *memory) reset() {
	for _, a := range [...]interface{ Reset() }{
		&m.readings, &m.items, &m.itemLists, &m.words, &m.wordLists, &m.guesses, &m.guessLists, &m.cuts, &m.masses,
		&m.lookups, &m.answers, &m.plans, &m.nodeLists, &m.clauses, &m.candidates, &m.forms, &m.ints,
	} {
		a.Reset()
	}
}
