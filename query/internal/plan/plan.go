// Package plan is the language in which a search talks to the shards of an
// index; an index on one machine is one shard. A search first gathers each
// word's expansions and statistics from all shards, then makes a Plan from the
// totals, which every shard scores alike. All types here are plain data.
package plan

import (
	"math"
	"strings"

	"github.com/nearword/nearword/internal/filter"
)

// A Plan says which documents match and what they score, in terms that do not
// depend on how documents fall into segments or shards.
type Plan struct {
	Layout  *Layout
	Clauses []Clause
	Tree    *Node // nil matches every document
	Filter  *filter.Node

	K1 float64
	// Flat, if set, scores all fields as one text of this mean length, with FlatB for b.
	Flat, FlatB float64

	// Words lists the clauses of the query's own words, stop words aside, in order.
	Words []int
	// AllBonus is added to a document that holds all Words.
	AllBonus float64
	// Proximity weighs the bonus for consecutive Words that lie close together,
	// which is worked out for the best ProximityDepth hits.
	Proximity float64
	// Title lists a clause for each position of the query, of which TitleContent are
	// not stop words. A title that holds them in a row earns a share of their bonus.
	Title        []int
	TitleContent int
	Unfinished   bool // the last of them is a prefix

	// Hits are ordered by Sort[:Ahead], then by score, then by the rest of Sort, and
	// last by id, descending.
	Sort  []Sort
	Ahead int

	Distinct string
	Facets   []Facet
	Depth    int // how many hits are wanted

	// Exhaustive scores every match, which changes nothing but the time.
	Exhaustive bool
}

// The reach of the proximity bonus.
const (
	ProximityDepth  = 100
	ProximityWindow = 3 // positions
)

// A Layout is the fields that a search may look in, and sets of them. It only
// grows during a search.
type Layout struct {
	Fields []Field // in the order of their names
	Scopes [][]int // indexes into Fields, ascending; the first is the default
}

// A Field is a field with its BM25F parameters.
type Field struct {
	Name            string
	Weight, B, Mean float64
	Title           float64 // its share of the title bonus, or 0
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
	// Forms lists the written forms that the typed word is like, the likeliest
	// first. A stem's other forms have likeness 0, or 1 if none is listed.
	Forms []Form

	Weight float64
	Scope  int

	// A candidate that stands for several words of the query, as "flower" does for
	// "flo wer", is in the clause of each. Before and After count the other words.
	Before, After int

	Kind     Kind
	Distance int // in edits
	Docs     int
}

// A Form is a written word, and from 0 to 1 how well it fits what was typed.
type Form struct {
	Text     string
	Likeness float64
}

// FormShare is the part of a candidate's score that depends on its form's likeness.
const FormShare = 0.1

// TitleShare returns how much of the bonus a title earns that has the query from
// position start up to end, among so many words and so many that are not stop words.
// whole says that the query may be all of the title that was meant.
func (p *Plan) TitleShare(start, end, words, content int) (share float64, whole bool) {
	typed := math.Sqrt(float64(end-start) / float64(max(words, end)))
	switch {
	case start == 0 && end == words:
		return 1, true
	case content == p.TitleContent && content > 0: // but for its stop words
		return 0.8, true
	case start == 0 && p.Unfinished:
		return 0.9 * typed, true
	case start == 0:
		return 0.75 * typed, false
	}
	return 0, false
}

// SectionShare is the part of a title's bonus that a page's later sections get, so
// that a search for the page leads to its top.
const SectionShare = 0.5

// TitleWeight returns what a candidate of some weight counts for in a title's
// bonus. A title that is the query all but confirms a guess, so it is much more.
func TitleWeight(weight float64) float64 { return math.Sqrt(math.Sqrt(weight)) }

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

// A Node is a clause, or else matches all of Must, any of Should if there are
// some, and none of MustNot.
type Node struct {
	Clause                int // -1 if the node is not a clause
	Must, Should, MustNot []*Node
}

// A Sort orders hits by a field.
type Sort struct {
	Field      string
	Descending bool
}

// A Facet counts hits by the values of a field or, given Bounds, by the ranges
// below, between and above them.
type Facet struct {
	Field  string
	Bounds []string
}
