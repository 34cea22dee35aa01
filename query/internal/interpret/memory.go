package interpret

import (
	"sync"

	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/plan"
)

// memory holds most of what is in one search's readings and plans.
type memory struct {
	words      arena.Of[word]
	guesses    arena.Of[guess]
	cuts       arena.Of[cut]
	masses     arena.Of[float64]
	ints       arena.Of[int]
	lookups    arena.Of[plan.Lookup]
	answers    arena.Of[*[]plan.Term]
	clauses    arena.Of[plan.Clause]
	candidates arena.Of[plan.Candidate]
	forms      arena.Of[plan.Form]
}

var memories = sync.Pool{New: func() any { return &memory{} }}

func newMemory() *memory { return memories.Get().(*memory) }

func (m *memory) release() {
	for _, a := range [...]interface{ Reset() }{
		&m.words, &m.guesses, &m.cuts, &m.masses, &m.ints, &m.lookups, &m.answers, &m.clauses, &m.candidates, &m.forms,
	} {
		a.Reset()
	}
	memories.Put(m)
}
