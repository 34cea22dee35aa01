package expand

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/query/internal/syntax"
)

// An outline is a query's structure, before the index has been asked anything.
type outline struct {
	items     []*item // one for each clause of the plan
	words     []*word // of items and of their phrases
	tree      *plan.Node
	hasOr     bool
	demanding bool // it has more than optional words

	phrases   map[phraseKey]*plan.Node
	positions int  // words read so far
	keepStops bool // nothing else remains
}

// An item becomes a clause.
type item struct {
	word   *word
	phrase []*word
	slop   int

	boost   float64
	counted bool // one of the query's own words, which a hit is asked to hold
	inTitle bool
}

// A setting is what a node inherits from those above it.
type setting struct {
	scope   int
	negated bool
}

func (p *Planner) read(root *syntax.Node) error {
	p.tree = p.node(root, setting{})
	if p.positions <= fault.MaxWords && !slices.ContainsFunc(p.items, func(it *item) bool { return it.counted }) {
		p.outline = outline{keepStops: true}
		p.tree = p.node(root, setting{})
	}
	if p.positions > fault.MaxWords {
		return fault.TooManyWords("query")
	}
	if text := strings.TrimSpace(p.options.Text); p.tree == nil && text != "" && text != "*" {
		// Only a blank query asks for everything; one without a word finds nothing.
		p.tree = p.add(item{word: &word{}})
	}
	return nil
}

func (p *Planner) add(it item) *plan.Node {
	p.items = p.memory.itemLists.Append(p.items, p.memory.items.Put(it))
	return p.memory.nodes.Put(plan.Node{Clause: len(p.items) - 1})
}

// node returns what a node matches, whatever its Occur; nil if it has no words.
func (p *Planner) node(n *syntax.Node, in setting) *plan.Node {
	in = p.enter(n, in)
	switch n.Kind {
	case syntax.Text, syntax.Phrase:
		units, _ := p.leaf(n, in, false, nil)
		return p.group(plan.Node{Must: units})
	case syntax.List:
		return p.list(n, in)
	}
	p.hasOr = p.hasOr || n.Kind == syntax.Or && !in.negated
	var joined plan.Node
	for _, child := range n.Children {
		switch match := p.node(child, in); {
		case match == nil:
		case child.Occur == syntax.MustNot && n.Kind == syntax.And:
			joined.MustNot = append(joined.MustNot, match)
		case child.Occur == syntax.MustNot:
			joined.Should = append(joined.Should, p.group(plan.Node{MustNot: []*plan.Node{match}}))
		case n.Kind == syntax.And:
			joined.Must = append(joined.Must, match)
		default:
			joined.Should = append(joined.Should, match)
		}
	}
	return p.group(joined)
}

func (p *Planner) enter(n *syntax.Node, in setting) setting {
	if n.Field != "" {
		p.demanding = true
		in.scope = p.subscope(in.scope, func(f plan.Field) bool { return fault.Within(f.Name, n.Field) })
	}
	in.negated = in.negated != (n.Occur == syntax.MustNot)
	return in
}

func (p *Planner) list(n *syntax.Node, in setting) *plan.Node {
	list := plan.Node{Must: p.memory.nodeLists.Room(len(n.Children)), Should: p.memory.nodeLists.Room(len(n.Children))}
	var previous *word // the last word, if the next may be joined to it
	for _, child := range n.Children {
		if child.Kind == syntax.Text && child.Occur == syntax.Default {
			var units []*plan.Node
			units, previous = p.leaf(child, p.enter(child, in), child.Field == "", previous)
			list.Should = append(list.Should, units...)
			continue
		}
		p.demanding = true
		if child.Kind == syntax.Text && child.Occur == syntax.Must {
			var units []*plan.Node
			units, previous = p.leaf(child, p.enter(child, in), false, previous)
			list.Must = append(list.Must, units...)
			continue
		}
		if match := p.node(child, in); match != nil {
			into := [...]*[]*plan.Node{syntax.Default: &list.Should, syntax.Must: &list.Must, syntax.MustNot: &list.MustNot}[child.Occur]
			*into = append(*into, match)
		}
		previous = nil
	}
	if p.options.All {
		list.Must = append(list.Must, list.Should...)
	}
	if len(list.Must) > 0 {
		list.Should = nil // they still score
	}
	return p.group(list)
}

// group finishes a node that is not a clause, or returns a simpler equal.
func (p *Planner) group(n plan.Node) *plan.Node {
	n.Clause = -1
	switch positive := len(n.Must) + len(n.Should); {
	case len(n.MustNot) > 0 || positive > 1:
		return p.memory.nodes.Put(n)
	case len(n.Must) == 1:
		return n.Must[0]
	case len(n.Should) == 1:
		return n.Should[0]
	}
	return nil
}

// leaf adds the items of a Text or Phrase. It returns what each of its words,
// compounds or bigrams matches, and its last word. Stop words are left out if
// the leaf is optional.
func (p *Planner) leaf(n *syntax.Node, in setting, optional bool, previous *word) (units []*plan.Node, last *word) {
	words, bigrams := p.analyse(n, in)
	switch {
	case len(words) == 0:
		return nil, nil
	case len(words) > 1 && (n.Kind == syntax.Phrase || in.negated || n.Exact):
		it := newItem(in)
		it.phrase = words
		if n.Kind == syntax.Phrase {
			it.slop = max(n.Tilde, 0)
		}
		return []*plan.Node{p.addPhrase(it, n, in)}, nil
	case previous != nil && previous.scope == in.scope:
		previous.next = words[0]
	}
	for _, w := range words {
		w.free = optional || len(words) > 1
	}
	last = words[len(words)-1]
	dropStops := optional && !p.keepStops && !n.Exact && n.Tilde == syntax.Unstated && !in.negated
	for len(words) > 0 {
		size := 1
		if whole := words[0].whole; whole != nil {
			size = min(whole.parts, len(words))
		}
		if unit := p.unit(words[:size], in, dropStops); unit != nil {
			units = p.memory.nodeLists.Append(units, unit)
		}
		words = words[size:]
	}
	for _, w := range bigrams {
		units, p.words = append(units, p.add(item{word: w, boost: 1, counted: true})), append(p.words, w)
	}
	return units, last
}

// A phraseKey is equal for phrases that match and score alike.
type phraseKey struct {
	text        string
	slop        int
	star, exact bool
	setting
}

// addPhrase adds a phrase or, as finding one is costly, counts an equal one again.
func (p *Planner) addPhrase(it item, n *syntax.Node, in setting) *plan.Node {
	key := phraseKey{n.Text, n.Tilde, it.phrase[len(it.phrase)-1].prefix, n.Exact, in}
	if earlier, ok := p.phrases[key]; ok {
		p.items[earlier.Clause].boost += it.boost
		p.words = p.words[:len(p.words)-len(it.phrase)]
		return earlier
	}
	if p.phrases == nil {
		p.phrases = map[phraseKey]*plan.Node{}
	}
	for _, w := range it.phrase {
		w.free = true
	}
	p.phrases[key] = p.add(it)
	return p.phrases[key]
}

func newItem(in setting) item {
	if in.negated {
		return item{}
	}
	return item{boost: 1, counted: true, inTitle: true}
}

// unit adds a word, or the parts of a compound. All of those must match, and they
// score more in a row.
func (p *Planner) unit(parts []*word, in setting, dropStops bool) *plan.Node {
	var all plan.Node
	whole := cmp.Or(parts[0].whole, parts[0])
	for _, w := range parts {
		match := p.add(newItem(in))
		it := p.items[match.Clause]
		it.word = w
		switch {
		case dropStops && (w.stop || whole.stop) && !w.prefix:
			it.boost, it.counted = 0, false
		case w.inBigram:
			it.boost, it.counted = characterBoost, false
		default:
			all.Must = p.memory.nodeLists.Append(all.Must, match)
		}
	}
	if len(parts) > 1 && len(all.Must) > 0 && !p.options.Flat {
		p.add(item{phrase: parts, boost: compoundBoost})
	}
	return p.group(all)
}
