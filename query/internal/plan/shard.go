package plan

import (
	"context"

	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/internal/index/column"
)

// A Shard answers for some of an index's documents, as they were at one moment,
// for the length of one search. It remembers what Gather found: a Plan names
// only stems and terms that were gathered from the same Shard.
type Shard interface {
	Overview(ctx context.Context) (*Overview, error)
	// Gather returns the terms that each lookup finds in live documents.
	Gather(ctx context.Context, layout *Layout, lookups []Lookup) ([][]Term, error)
	// Cover says how fully the best match, whatever the filter, answers a plan.
	Cover(ctx context.Context, p *Plan) (Coverage, error)
	Score(ctx context.Context, p *Plan) (*Ranking, error)
	// Fetch answers for entries of the last Ranking, under the same Plan.
	Fetch(ctx context.Context, wants []Want) ([]Fetched, error)
}

// An Overview counts live documents and their words.
type Overview struct {
	Docs   int
	Fields []FieldTotals // in the order of their names
}

// FieldTotals counts the documents that have a word in a field, and the field's
// words other than stop words.
type FieldTotals struct {
	Name        string
	Docs, Words int
}

// A Lookup asks for terms and their document frequencies within a scope.
type Lookup struct {
	Kind     LookupKind
	Text     string
	Distance int
	Phrase   *Phrase
	Scope    int
}

// A LookupKind says what a Lookup's text is.
type LookupKind uint8

const (
	LookupWord   LookupKind = iota // the forms of the words within Distance of Text
	LookupPrefix                   // the same for the words' prefixes; without stems
	LookupStem                     // one Term, with Docs alone
	LookupPhrase                   // likewise
)

// A Term is a written form.
type Term struct {
	Form, Word, Stem string
	Docs, Distance   int
}

// A Coverage says how fully a document answers a plan.
type Coverage uint8

const (
	SomeWords Coverage = iota // or none
	AllWords
	WholeTitle // its title is the query
)

// A Ranking is a shard's answer to a Plan.
type Ranking struct {
	Matches Count
	Entries []Entry // the best, in order, without their proximity bonus
	Facets  [][]Bucket
}

// A Count is a number of hits that can be added to another shard's.
type Count struct {
	Alone  int      // documents that are a hit each
	Groups []string // pages and distinct values, each of which is one hit wherever its documents are
}

// An Entry is a scored document.
type Entry struct {
	ID, Page  string
	Score     float64
	Proximity float64
	Group     string
	SortBy    []column.Value // "" where the document has no value
	Address   Address
}

// An Address says where a document is.
type Address struct {
	Shard, Segment int
	Doc            uint32
}

// A Bucket is one value of a facet, or one range. Ranges come in order, without a Value.
type Bucket struct {
	Value column.Value
	Count Count
}

// A Want asks for some of what there is to know about an entry.
type Want struct {
	Address                  Address
	Document, Matches, Trace bool
}

// Fetched answers a Want.
type Fetched struct {
	JSON    []byte
	Matches []Match
	Trace   Trace
}

// A Match is a place in a document where the query was found.
type Match struct {
	Field      string
	Leaf       int // counts the document's leaves in order
	Start, End int // bytes of the leaf's text
	Clause     int
}

// A Trace is the parts of a score, but for proximity.
type Trace struct {
	Clauses    []ClauseTrace
	All, Title float64
}

// A ClauseTrace says which candidate scored for a clause: -1 if none did.
type ClauseTrace struct {
	Candidate              int
	Saturation, Fit, Score float64
}

// MaxExpansions limits the index words that a query's words may reach together,
// apart from the one that reaches most. It keeps a short query from taking
// gigabytes, yet no index is too large for a one-letter prefix.
const MaxExpansions = 100_000

// A Budget holds the answers to lookups to MaxExpansions.
type Budget struct{ sum, most int }

// Spend counts one answer, and refuses the query if it is past the limit.
func (b *Budget) Spend(terms int) error {
	b.sum, b.most = b.sum+terms, max(b.most, terms)
	if b.sum-b.most > MaxExpansions {
		return fault.In("query", "its words reach too many in the index, past the limit of %d; use longer prefixes or fewer edits", MaxExpansions)
	}
	return nil
}
