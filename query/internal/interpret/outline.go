package interpret

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/query/internal/syntax"
)

// An outline is a query's structure, before the index has been asked anything.
type outline struct {
	items []*item // one for each clause of the plan
	words []*word // of the items and of their phrases
	tree  *plan.Node

	hasOr        bool
	hasOperators bool // it has more than optional words
}

func (o *outline) countedItems() (count int) {
	for _, it := range o.items {
		if it.counted {
			count++
		}
	}
	return count
}

// isShort reports whether a hit can be expected to hold all of the query's words.
func (o *outline) isShort() bool {
	count := o.countedItems()
	return !o.hasOr && count > 0 && count <= model.ShortQuery
}

// An item becomes a clause. It is a word or a phrase.
type item struct {
	word   *word
	phrase []*word
	slop   int

	boost   float64
	counted bool // one of the query's own words, which a hit is asked to hold
	inTitle bool
	derived bool // a phrase of words that have items of their own

	node plan.Node // matches it
}

// wordAt returns the item's word, or the nth word of its phrase.
func (it *item) wordAt(n int) *word {
	if it.phrase == nil {
		return it.word
	}
	return it.phrase[n]
}

// allWords yields the item's word, or the words of its phrase.
func (it *item) allWords(yield func(*word) bool) {
	if it.phrase == nil {
		yield(it.word)
	}
	slices.Values(it.phrase)(yield)
}

// An outliner makes the outline of one text.
type outliner struct {
	profile *Profile
	layout  *layout
	memory  *memory
	text    Text
	plain   bool // scores are plain BM25

	outline
	phrases   map[phraseKey]*item
	positions int  // words read so far
	keepStops bool // nothing else remains
	leafWords tokenised
}

// inherited is what a node takes from those above it.
type inherited struct {
	scope   int
	negated bool
}

func (o *outliner) read(root *syntax.Node) (outline, error) {
	o.tree = o.node(root, inherited{})
	if o.positions > fault.MaxWords {
		return outline{}, fault.TooManyWords("query")
	}
	if !o.keepStops && o.countedItems() == 0 {
		o.outline, o.phrases, o.positions, o.keepStops = outline{}, nil, 0, true
		return o.read(root)
	}
	o.addStopPairs()
	if text := strings.TrimSpace(o.text.Text); o.tree == nil && text != "" && text != "*" {
		// Only a blank query asks for everything; one without a word finds nothing.
		o.tree = &o.add(item{word: &word{}}).node
	}
	return o.outline, nil
}

func (o *outliner) add(it item) *item {
	it.node.Clause = len(o.items)
	o.items = o.memory.itemLists.Append(o.items, o.memory.items.Put(it))
	return o.items[len(o.items)-1]
}

// node returns what a node matches, whatever its Occur; nil if it has no words.
func (o *outliner) node(n *syntax.Node, in inherited) *plan.Node {
	in = o.enter(n, in)
	switch n.Kind {
	case syntax.Text, syntax.Phrase:
		terms, _ := o.leaf(n, in, false, nil)
		return group(plan.Node{Must: terms})
	case syntax.List:
		return o.list(n, in)
	}
	o.hasOr = o.hasOr || n.Kind == syntax.Or && !in.negated
	var joined plan.Node
	for _, child := range n.Children {
		switch match := o.node(child, in); {
		case match == nil:
		case child.Occur == syntax.MustNot && n.Kind == syntax.And:
			joined.MustNot = append(joined.MustNot, match)
		case child.Occur == syntax.MustNot:
			joined.Should = append(joined.Should, group(plan.Node{MustNot: []*plan.Node{match}}))
		case n.Kind == syntax.And:
			joined.Must = append(joined.Must, match)
		default:
			joined.Should = append(joined.Should, match)
		}
	}
	return group(joined)
}

func (o *outliner) enter(n *syntax.Node, in inherited) inherited {
	if n.Field != "" {
		o.hasOperators = true
		in.scope = o.layout.subscope(in.scope, func(f *plan.Field) bool { return fault.Within(f.Name, n.Field) })
	}
	in.negated = in.negated != (n.Occur == syntax.MustNot)
	return in
}

// list returns what some nodes side by side match.
func (o *outliner) list(n *syntax.Node, in inherited) *plan.Node {
	list := plan.Node{Must: o.memory.nodeLists.Room(len(n.Children)), Should: o.memory.nodeLists.Room(len(n.Children))}
	var previous *word // the last word, if the next may be joined to it
	for _, child := range n.Children {
		var matches []*plan.Node
		plainWord := child.Kind == syntax.Text && child.Occur == syntax.Default
		o.hasOperators = o.hasOperators || !plainWord
		if child.Kind == syntax.Text && child.Occur != syntax.MustNot {
			matches, previous = o.leaf(child, o.enter(child, in), plainWord && child.Field == "", previous)
		} else {
			previous = nil
			if match := o.node(child, in); match != nil {
				matches = o.memory.nodeLists.Append(nil, match)
			}
		}
		switch child.Occur {
		case syntax.Default:
			list.Should = append(list.Should, matches...)
		case syntax.Must:
			list.Must = append(list.Must, matches...)
		case syntax.MustNot:
			list.MustNot = append(list.MustNot, matches...)
		}
	}
	if o.text.All {
		list.Must = append(list.Must, list.Should...)
	}
	if len(list.Must) > 0 {
		list.Should = nil // they still score
	}
	return group(list)
}

// group finishes a node that has children, or returns a simpler equal.
func group(n plan.Node) *plan.Node {
	switch {
	case len(n.MustNot) > 0 || len(n.Must)+len(n.Should) > 1:
		return &plan.Node{Clause: plan.NoClause, Must: n.Must, Should: n.Should, MustNot: n.MustNot}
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
func (o *outliner) leaf(n *syntax.Node, in inherited, optional bool, previous *word) (matches []*plan.Node, last *word) {
	words, bigrams := o.tokenise(n, in)
	switch {
	case len(words) == 0:
		return nil, nil
	case len(words) > 1 && (n.Kind == syntax.Phrase || in.negated || n.Exact):
		return o.memory.nodeLists.Append(nil, o.addPhrase(words, n, in)), nil
	case previous != nil && previous.scope == in.scope:
		link(previous, words[0])
	}
	for _, w := range words {
		w.free = optional || len(words) > 1
	}
	last = words[len(words)-1]
	dropStops := optional && !o.keepStops && !n.Exact && n.Tilde == syntax.Unstated && !in.negated
	var name []*word // that is being read
	for len(words) > 0 {
		if name == nil && dropStops {
			name = o.nameAt(words)
		}
		size := 1
		if whole := words[0].whole; whole != nil {
			size = min(whole.parts, len(words))
		}
		if match := o.addCompound(words[:size], in, dropStops); match != nil {
			matches = o.memory.nodeLists.Append(matches, match)
		}
		if name != nil && words[0] == name[len(name)-1] {
			matches, name = o.memory.nodeLists.Append(matches, o.addName(name)), nil
		}
		words = words[size:]
	}
	for _, w := range bigrams {
		matches, o.words = append(matches, &o.add(item{word: w, boost: 1, counted: true}).node), append(o.words, w)
	}
	return matches, last
}

// A phraseKey is equal for phrases that match and score alike.
type phraseKey struct {
	text        string
	slop        int
	star, exact bool
	inherited
}

// addPhrase adds a phrase. Finding one is costly, so an equal one just counts again.
func (o *outliner) addPhrase(words []*word, n *syntax.Node, in inherited) *plan.Node {
	it := newItem(in)
	it.phrase = words
	if n.Kind == syntax.Phrase {
		it.slop = max(n.Tilde, 0)
	}
	key := phraseKey{n.Text, n.Tilde, words[len(words)-1].prefix, n.Exact, in}
	if earlier, ok := o.phrases[key]; ok {
		earlier.boost += it.boost
		o.words = o.words[:len(o.words)-len(words)]
		return &earlier.node
	}
	if o.phrases == nil {
		o.phrases = map[phraseKey]*item{}
	}
	for _, w := range words {
		w.free = true
	}
	o.phrases[key] = o.add(it)
	return &o.phrases[key].node
}

func newItem(in inherited) item {
	if in.negated {
		return item{}
	}
	return item{boost: 1, counted: true, inTitle: true}
}

// addCompound adds one word, or the parts of a compound such as os.path. All of the
// parts must match, and they score more in a row.
func (o *outliner) addCompound(parts []*word, in inherited, dropStops bool) *plan.Node {
	required := o.memory.nodeLists.Room(len(parts))
	whole := cmp.Or(parts[0].whole, parts[0])
	for _, w := range parts {
		it := o.add(newItem(in))
		it.word = w
		switch {
		case dropStops && (w.stop || whole.stop) && !w.prefix:
			it.boost, it.counted, w.dropped = 0, false, true
		case w.inBigram:
			it.boost, it.counted = model.CharacterBoost, false
		default:
			required = append(required, &it.node)
		}
	}
	if len(parts) > 1 && len(required) > 0 && !o.plain {
		o.add(item{phrase: parts, boost: model.CompoundBoost, derived: true})
	}
	return group(plan.Node{Must: required})
}
