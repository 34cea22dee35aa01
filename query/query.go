// Package query searches a snapshot of an index. It parses the query, expands
// each word to those that it may have meant, and ranks, filters, counts and
// highlights what they find.
//
// Results depend on the live documents and the settings alone: not on how the
// documents fall into segments, on what was deleted, or on any shortcut taken
// for speed. No expansion is cut off at a count.
package query

import (
	"slices"
	"strings"

	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/interpret"
)

// A Query is a search. The zero value, with a Text, does what a search box should.
type Query struct {
	// Text is what was typed. If it is blank, every document matches.
	Text   string
	Syntax Syntax
	Typos  Typos
	Prefix bool // the last word may be unfinished
	Match  Match
	// RequirePhrases makes a hit have each quoted phrase, unless Text uses OR or NOT.
	RequirePhrases bool

	// Fields are searched instead of those in the index's settings.
	Fields []invertedindex.Field

	Ranking Ranking
	// K1 and B, if set, replace BM25's parameters in every field.
	K1, B *float64
	// Feedback searches again with the words that the first hits share, by Rocchio's method.
	Feedback bool
	// Boost names fields whose numbers or dates are blended into the score, instead of
	// those in the settings. Higher or newer is better, or lower for a name such as
	// "rank:asc". They also order equal scores, after TieBreak. An empty name boosts
	// nothing, so a list of only that turns the setting off.
	Boost []string

	// Filter keeps the documents that pass, as in `year >= 1990 AND genre = Drama`.
	Filter string
	// ParsedFilter can be given instead of Filter, and is not parsed again.
	ParsedFilter *Filter `json:"-"`
	// MinScoreShare, from 0 to 1, drops the hits that score less than that share of
	// the best score. It lowers Total, but facets still count those hits.
	MinScoreShare float64
	// Sort orders hits by fields before their scores, and TieBreak after them.
	Sort, TieBreak []Sort
	Facets         []Facet
	// Distinct names a field of which each value gives one hit at most, instead
	// of the one in the settings.
	Distinct string
	// AllowUnknownFields takes a field that no document has as empty, where it
	// would be reported as a mistake.
	AllowUnknownFields bool

	// Offset hits are skipped and Limit returned: 10 if 0, and none if negative.
	Offset, Limit int
	Detail        Detail
	// Marks and Suggest ask for Hit.Marks and Result.Suggestion, whatever the Detail.
	Marks, Suggest bool
	// Missing asks for Hit.Missing and Result.NoFullMatch, whatever the Detail.
	Missing bool
	// ScoreShares asks for Hit.ScoreShare.
	ScoreShares bool
	// Explain asks for Result.Words and Hit.Explanation.
	Explain bool

	// Retrieve, if it names any field, cuts each hit's document down to the top-level
	// members that hold those fields. Only those are marked. If it names the id alone,
	// no document is read, and the id comes back as a plain string or number.
	Retrieve []string
	// SuggestFrom, if set, keeps a suggestion from spelling out the words of fields
	// that the user may not see. New words come only from the fields that it accepts.
	SuggestFrom func(field string) bool `json:"-"`
	// OnHit, if set, is given the page's hits one by one, numbered from 0, and
	// Result.Hits stays empty. Only a few documents are then in memory at a time. An
	// error ends the search, and is returned as it is.
	OnHit func(i int, hit Hit) error `json:"-"`
}

func (q *Query) needsBestScore() bool { return q.ScoreShares || q.MinScoreShare > 0 }

func (q *Query) needsMissing() bool { return q.Detail == DetailFull || q.Missing }

// Syntax says how much of a query's text is operators.
type Syntax uint8

const (
	// SyntaxLenient reads operators where they make sense and all else as words,
	// so that nothing is a syntax error.
	SyntaxLenient Syntax = iota
	// SyntaxPlain reads words only.
	SyntaxPlain
	// SyntaxStrict reports a fault with its position.
	SyntaxStrict
)

// Typos says how far a word may be from the one that was meant.
type Typos int8

const (
	// TyposAuto decides by each word's length and rarity, and also forgives a
	// missing or added space.
	TyposAuto Typos = 0
	// Typos0 forgives nothing.
	Typos0 Typos = -1
	// Typos1, Typos2 and Typos3 reach every word within that many edits.
	Typos1 Typos = 1
	Typos2 Typos = 2
	Typos3 Typos = 3
)

func (t Typos) distance() int {
	if t == TyposAuto {
		return interpret.Auto
	}
	return max(int(t), 0)
}

// Match says how many of the words that stand side by side a hit must have.
type Match uint8

const (
	// MatchAny finds documents that have at least one of the words.
	MatchAny Match = iota
	// MatchAll finds only those that have them all.
	MatchAll
)

// Ranking is a way to score.
type Ranking uint8

const (
	// RankingDefault is BM25F with bonuses for titles, for holding every word and
	// for words that lie close together.
	RankingDefault Ranking = iota
	// RankingBM25 is plain BM25 over the fields as one text, as a baseline.
	RankingBM25
)

// Detail says how much is worked out for a result.
type Detail uint8

const (
	// DetailFull gives documents, highlights, missing words and a suggestion.
	DetailFull Detail = iota
	// DetailDocuments gives each hit's document.
	DetailDocuments
	// DetailIDs gives ids and scores, and reads no document.
	DetailIDs
)

// A Sort orders by a field: numbers, then dates, then text whatever its letter
// case, and in both directions last the documents without a value.
type Sort struct {
	Field      string
	Descending bool
}

// SortWords, as the Field of a Sort, orders hits by how many of the query's words and
// phrases they hold. "_words" means the same, unless the index has a field of that name.
const SortWords = "_words()"

const naturalPrefix = "natural("

// SortNatural returns the ascending order of a field in which the numbers inside text
// compare by value, so that "Lesson 2" comes before "Lesson 10". The Field of that Sort
// is "natural(FIELD)".
func SortNatural(field string) Sort { return Sort{Field: naturalPrefix + field + ")"} }

// Key returns the field that the documents are ordered by, and whether in natural order.
func (s Sort) Key() (field string, natural bool) {
	if inner, ok := strings.CutPrefix(s.Field, naturalPrefix); ok && strings.HasSuffix(inner, ")") {
		return strings.TrimSuffix(inner, ")"), true
	}
	return s.Field, false
}

func (s Sort) countsWords(profile *interpret.Profile) bool {
	return s.Field == SortWords || s.Field == "_words" && !slices.Contains(profile.Names, s.Field)
}

// A Facet asks how many hits have each value of a field.
type Facet struct {
	Field string
	// Bounds, if given, are ascending numbers or dates. The ranges below, between
	// and above them are counted instead of values; each includes its lower bound.
	Bounds []string
	// Limit is the number of values to return, the commonest first: 100 if 0, and
	// all if negative.
	Limit int
}

// An Error is a fault in a Query, as opposed to one in the index. Its Part is
// "query", "filter", "sort", "facet", "distinct", "boost", "fields" or "options", and
// its Position the character of a query or filter, from 1, or else 0.
type Error = fault.Error
