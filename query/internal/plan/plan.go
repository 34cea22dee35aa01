// Package plan is the language in which a search talks to the shards of an index.
// An index on one machine is one shard.
//
// A search first looks up its words in all shards, and adds up their statistics.
// From the totals it makes a Plan, which every shard then scores alike. So no
// result depends on where a document is. All types here are plain data.
package plan

import (
	"slices"
	"strings"
)

// A Plan is one interpretation of a query: which documents match and what their
// words score. It does not change once a shard has seen it.
type Plan struct {
	// ID tells the plans of one search apart, so that a shard matches each only once.
	ID int

	Layout  *Layout
	Clauses []Clause
	Tree    *Node // nil matches every document

	K1 float64
	// Plain, if set, replaces BM25F and turns every signal off.
	Plain *PlainBM25

	// Words lists the clauses of the query's own words in order, without stop words.
	Words []int
	// WantsAll says that a document with all Words is what was asked for.
	WantsAll bool
	// AsTypedFirst ranks the documents that hold all Words as typed above all others.
	AsTypedFirst bool
	// Title is the query as a title would have it.
	Title Title

	// Boosts are the fields whose values are blended into each score.
	Boosts []Boost
}

// PlainBM25 scores all fields as one text.
type PlainBM25 struct{ MeanLength, B float64 }

// A Title is a query read as one run of words. It is empty if no title could be the query.
type Title struct {
	Slots      []int // a clause for each position, stop words included
	Content    int   // how many of the words are not stop words
	Unfinished bool  // the last is a prefix
}

// A Layout is the fields that a search may look in, and sets of them. All plans of
// a search share one, which only gains scopes.
type Layout struct {
	Fields []Field // in the order of their names
	Scopes [][]int // indexes into Fields, ascending; the first has them all
}

// A Field is a field with its BM25F parameters.
type Field struct {
	Name                  string
	Weight, B, MeanLength float64
	TitleShare            float64 // of the title bonus; 0 for a field that is no title
}

// A Clause is a word or phrase of the query. A document scores for its best
// candidate alone: Boost × IDF × the candidate's weight × its saturated frequency.
type Clause struct {
	Text       string
	Boost      float64 // 0 for a clause that does not score
	Marked     bool    // its matches are highlighted
	IDF        float64
	Candidates []Candidate
	Likeliest  int // of the candidates
}

// A Candidate is one thing that a clause may have meant: a stem, else a phrase,
// else the one term in Forms.
type Candidate struct {
	Stem   string
	Phrase *Phrase
	// Forms lists the written forms that the typed word is like, the likeliest first.
	Forms []Form

	Weight float64
	Scope  int

	// A candidate that stands for several words of the query, as "flower" does for
	// "flo wer", is in the clause of each. Before and After count the other words.
	Before, After int

	// AsTyped says that all of the candidate is the word as it was typed. If not, some
	// of its Forms may be.
	AsTyped bool

	Kind     Kind
	Distance int // in edits
	Docs     int
}

// A Form is a written word, and from 0 to 1 how well it fits what was typed.
type Form struct {
	Text     string
	Likeness float64
	AsTyped  bool
}

// HasTypedForm reports whether any of the candidate is the word as it was typed.
func (c Candidate) HasTypedForm() bool {
	return c.AsTyped || slices.ContainsFunc(c.Forms, func(f Form) bool { return f.AsTyped })
}

// Likeness returns that of one of the candidate's written forms. A form that is not
// listed has 0, or 1 if none is listed.
func (c *Candidate) Likeness(form string) float64 {
	if len(c.Forms) == 0 {
		return 1
	}
	for _, f := range c.Forms {
		if f.Text == form {
			return f.Likeness
		}
	}
	return 0
}

// Text returns the candidate as a person would write it.
func (c *Candidate) Text() string {
	switch {
	case len(c.Forms) > 0:
		return c.Forms[0].Text
	case c.Phrase == nil:
		return c.Stem
	}
	words := make([]string, len(c.Phrase.Slots))
	for i := range words {
		words[i] = c.Phrase.Slots[i].Text
	}
	return strings.Join(words, " ")
}

// A Phrase matches a candidate of each slot, in order, with at most Slop other
// words between them in all. It scores in proportion to the product of their weights.
type Phrase struct {
	Slots []Clause
	Slop  int
}

// A Kind says why something is a candidate.
type Kind uint8

const (
	Typed Kind = iota
	Near
	Completion
	Joined
	Split
	Synonym
	Feedback
)

func (k Kind) String() string {
	return [...]string{"typed", "near", "completion", "joined", "split", "synonym", "feedback"}[k]
}

// A Node is a clause. Or else it matches all of Must, any of Should if there are
// some, and none of MustNot.
type Node struct {
	Clause                int // NoClause if the node has children instead
	Must, Should, MustNot []*Node
}

// NoClause is the Clause of a node that has children.
const NoClause = -1

// IsClause reports whether the node is a leaf.
func (n *Node) IsClause() bool { return n.Clause != NoClause }
