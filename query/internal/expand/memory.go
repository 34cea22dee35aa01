package expand

import (
	"sync"

	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/plan"
)

// A Memory holds the planners of one search, and most of what is in their plans.
type Memory struct {
	planners   arena.Of[Planner]
	words      arena.Of[word]
	wordLists  arena.Of[*word]
	items      arena.Of[item]
	itemLists  arena.Of[*item]
	options    arena.Of[option]
	optionSets arena.Of[*option]
	written    arena.Of[writtenForm]
	cuts       arena.Of[cut]
	masses     arena.Of[float64]
	ints       arena.Of[int]
	lookups    arena.Of[plan.Lookup]
	answers    arena.Of[*[]plan.Term]
	nodes      arena.Of[plan.Node]
	nodeLists  arena.Of[*plan.Node]
	clauses    arena.Of[plan.Clause]
	candidates arena.Of[plan.Candidate]
	forms      arena.Of[plan.Form]
}

var memories = sync.Pool{New: func() any { return &Memory{} }}

// NewMemory returns memory that is to be released when the search ends.
func NewMemory() *Memory { return memories.Get().(*Memory) }

// Release ends the life of every planner that was given m, and of their plans.
func (m *Memory) Release() {
	for _, a := range [...]interface{ Reset() }{
		&m.planners, &m.words, &m.wordLists, &m.items, &m.itemLists, &m.options, &m.optionSets, &m.written, &m.cuts,
		&m.masses, &m.ints, &m.lookups, &m.answers, &m.nodes, &m.nodeLists, &m.clauses, &m.candidates, &m.forms,
	} {
		a.Reset()
	}
	memories.Put(m)
}
