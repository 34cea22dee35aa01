package plan

import (
	"context"

	"github.com/nearword/nearword/internal/index/column"
)

// A Shard answers for some of an index's documents, as they were at one moment,
// for the length of one search. Its methods are in the order of the stages, and it
// remembers the work of each for the next. So a Plan names only stems and terms that
// were looked up in the same Shard.
type Shard interface {
	// Statistics begins a search.
	Statistics(ctx context.Context) (*Statistics, error)

	// Histograms counts the numbers and dates that live documents have in each field.
	Histograms(ctx context.Context, fields []string) ([]column.Histogram, error)

	// LookUp returns the terms that each look-up finds in live documents.
	LookUp(ctx context.Context, layout *Layout, lookups []Lookup) ([][]Term, error)

	// Cover says how fully the best match, whatever the filter, answers a plan.
	Cover(ctx context.Context, p *Plan) (Coverage, error)

	// Rank counts a plan's hits, and returns the best.
	Rank(ctx context.Context, p *Plan, s *Selection) (*Ranking, error)

	// Fetch returns more about entries that Rank gave for the plan with the given ID.
	// It answers for the first few only, and at least one, if they pass FetchBytes.
	Fetch(ctx context.Context, plan int, request *FetchRequest) ([]Fetched, error)
}

// Statistics count live documents and their words.
type Statistics struct {
	Docs   int
	Fields []FieldTotals // in the order of their names

	// Analysis is the earliest version of the text analysis that made any of the
	// words, or "" if there are none.
	Analysis string
}

// FieldTotals counts the documents that have a word in a field, and the field's
// words other than stop words.
type FieldTotals struct {
	Name        string
	Docs, Words int
}

// A Coverage says how fully a document answers a plan. Greater is better.
type Coverage uint8

const (
	SomeWords Coverage = iota // or none
	AllWords
	WholeTitle // its title is the query
)
