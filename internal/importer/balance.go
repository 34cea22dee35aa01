package importer

import (
	"maps"
	"path/filepath"
	"slices"

	"github.com/nearword/nearword/invertedindex"
)

// A balance is how many documents something had before an import, and would have after it.
type balance struct{ before, after int }

func (b balance) lost() int { return b.before - b.after }

func (b balance) losesMost() bool { return b.lost() > b.after }

type sourceBalance struct {
	balance
	*source
	name string
}

type rootBalance struct {
	balance
	name    string
	sources []*sourceBalance // in order of name
}

// balances returns the balance of each root, in order of name.
func (t *tracker) balances(before, after *invertedindex.Snapshot) ([]*rootBalance, error) {
	var sources []*sourceBalance
	for _, name := range slices.Sorted(maps.Keys(t.sources)) {
		s := &sourceBalance{source: t.sources[name], name: name}
		if s.stored == "" && s.state != stateRead {
			continue // this import leaves alone whatever the index has from it
		}
		if err := s.count(before, after); err != nil {
			return nil, err
		}
		sources = append(sources, s)
	}

	var balances []*rootBalance
	byRoot := map[*root]*rootBalance{}
	for _, key := range slices.Sorted(maps.Keys(t.roots)) {
		b := &rootBalance{name: t.roots[key].name}
		balances, byRoot[t.roots[key]] = append(balances, b), b
	}
	for _, s := range followMoves(sources) {
		if b := byRoot[t.roots.of(s.name)]; b != nil {
			b.before, b.after, b.sources = b.before+s.before, b.after+s.after, append(b.sources, s)
		}
	}
	for file, records := range t.unowned {
		if abs, err := filepath.Abs(file); err == nil && !isURL(file) {
			file = abs
		}
		if b := byRoot[t.roots.of(file)]; b != nil {
			b.after += records
		}
	}
	return balances, nil
}

func (s *sourceBalance) count(before, after *invertedindex.Snapshot) (err error) {
	if s.before, err = countDocuments(before, s.name); err != nil {
		return err
	}
	switch s.state {
	case stateRead:
		s.after, err = countDocuments(after, s.name)
	case stateUnchanged, stateUnaccounted:
		s.after = s.before // a document that another source replaces by id is not lost
	}
	return err
}

// followMoves takes a missing file to have moved if there is a new one with its
// name and as many documents. The new file gets its past, and the old is dropped.
func followMoves(sources []*sourceBalance) []*sourceBalance {
	type likeness struct {
		name      string
		documents int
	}
	arrived := map[likeness][]*sourceBalance{}
	for _, s := range sources {
		if s.before == 0 && !isURL(s.name) {
			key := likeness{filepath.Base(s.name), s.after}
			arrived[key] = append(arrived[key], s)
		}
	}
	return slices.DeleteFunc(sources, func(s *sourceBalance) bool {
		key := likeness{filepath.Base(s.name), s.before}
		if s.state != stateGone || len(arrived[key]) == 0 || !isMissing(s.name) {
			return false
		}
		arrived[key][0].before, arrived[key] = s.before, arrived[key][1:]
		return true
	})
}
