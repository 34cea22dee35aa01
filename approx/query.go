// Package approx finds the words of a list that lie within a few edits of a
// given one.
//
// A [Dictionary] holds the words and answers every kind of query. It is one
// flat run of bytes, which can be saved and later searched in place.
// [Dictionary.Matcher] builds the other classic methods over the same words,
// and a [Cursor] completes a word with any of them as it is typed.
//
// Every method is exact: it returns the words that comparing with each in turn
// would return. Distances count Unicode code points, and a byte that is not
// valid UTF-8 is a character of its own. Nothing is folded or normalised.
package approx

import "fmt"

// MaxDistance is the greatest distance that a [Query] may ask for.
const MaxDistance = 8

// A Query asks for the words within Distance edits of Word.
type Query struct {
	Word     string
	Distance int
	Metric   Metric

	// Prefix treats Word as unfinished: a word's distance is the least over
	// its prefixes, the empty one included.
	Prefix bool

	// Work, if not nil, has the cost of the look-up added to it.
	Work *Work
}

func (q Query) validate() error {
	if q.Distance < 0 || q.Distance > MaxDistance {
		return fmt.Errorf("edit distance %d is not between 0 and %d", q.Distance, MaxDistance)
	}
	if q.Metric > Levenshtein {
		return fmt.Errorf("unknown metric %d", q.Metric)
	}
	return nil
}

// A Match is a word that answers a query.
type Match struct {
	ID       uint32 // the word's rank in bytewise order
	Distance int
}

// Work counts what look-ups did, in units that do not depend on the machine.
type Work struct {
	Candidates int // words and table entries looked at, however briefly
	Distances  int // distances computed, those to a tree's pivots included
	Nodes      int // nodes entered and hash buckets read
}
