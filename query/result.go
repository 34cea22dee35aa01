package query

import (
	"encoding/json"
	"html"
	"strings"
)

// A Result is the answer to a Query. It shares no memory with the index.
type Result struct {
	Query string `json:"query"`
	// Total counts all hits exactly. A page, or a distinct value, is one hit.
	Total int `json:"total"`
	// Suggestion is a likelier spelling of the query, which has hits; or empty.
	Suggestion string `json:"suggestion,omitempty"`
	Hits       []Hit  `json:"hits"`

	Facets map[string]FacetCounts `json:"facets,omitempty"`
	// Notes tells of anything in the query that was read as words but looks like
	// a mistake.
	Notes []string `json:"notes,omitempty"`
	// Words says, with Query.Explain, what each word was taken to mean.
	Words []Word `json:"words,omitempty"`
}

// A Hit is a document that was found. Equal scores are ordered by id, descending.
type Hit struct {
	ID    string  `json:"id"`
	Score float64 `json:"score"`
	// Page is the id of the page, if the hit is its best section.
	Page     string          `json:"page,omitempty"`
	Document json.RawMessage `json:"document,omitempty"`

	// Highlights has the best passage of each field that matched.
	Highlights map[string]Snippet `json:"highlights,omitzero"`
	// Marks lists every place in the document that matched, in order.
	Marks []Mark `json:"-"`

	Explanation *Explanation `json:"explanation,omitempty"`
}

// A Mark is a place in a document where the query was found.
type Mark struct {
	Field string
	// Leaf numbers the document's strings, numbers, booleans, nulls and empty
	// arrays and objects from 0, in the order in which they are written.
	Leaf int
	// Start and End are bytes of the leaf's text, with its escapes undone.
	Start, End int

	clause int
}

// A Snippet is a passage of a text, with the places in it that matched.
type Snippet struct {
	Text  string
	Spans []Span
	// CutBefore and CutAfter say whether the text goes on.
	CutBefore, CutAfter bool
}

// A Span is the bytes [Start, End) of a snippet's text.
type Span struct{ Start, End int }

// Format returns the snippet with open and close around each match, and ellipsis
// where it is cut. Its own text is passed through escape.
func (s Snippet) Format(open, close, ellipsis string, escape func(string) string) string {
	var out strings.Builder
	if s.CutBefore {
		out.WriteString(ellipsis)
	}
	done := 0
	for _, span := range s.Spans {
		out.WriteString(escape(s.Text[done:span.Start]) + open + escape(s.Text[span.Start:span.End]) + close)
		done = span.End
	}
	if out.WriteString(escape(s.Text[done:])); s.CutAfter {
		out.WriteString(ellipsis)
	}
	return out.String()
}

// HTML returns the snippet as escaped text with <mark> around each match.
func (s Snippet) HTML() string { return s.Format("<mark>", "</mark>", "…", html.EscapeString) }

// MarshalText makes a snippet its HTML in JSON.
func (s Snippet) MarshalText() ([]byte, error) { return []byte(s.HTML()), nil }

// UnmarshalText reads what MarshalText returns.
func (s *Snippet) UnmarshalText(marked []byte) error {
	*s = Snippet{}
	rest := string(marked)
	rest, s.CutBefore = strings.CutPrefix(rest, "…")
	rest, s.CutAfter = strings.CutSuffix(rest, "…")
	for piece := range strings.SplitSeq(rest, "<mark>") {
		match, after, closed := strings.Cut(piece, "</mark>")
		start := len(s.Text)
		s.Text += html.UnescapeString(match)
		if closed {
			s.Spans = append(s.Spans, Span{start, len(s.Text)})
		}
		s.Text += html.UnescapeString(after)
	}
	return nil
}

// FacetCounts answers a Facet. A count is the Total that a filter on its value
// or range would give.
type FacetCounts struct {
	Values []FacetValue `json:"values,omitzero"`
	// Distinct is the number of values, those past the limit included.
	Distinct int          `json:"distinct,omitempty"`
	Ranges   []FacetRange `json:"ranges,omitempty"`
	// Min and Max are the least and greatest of the values that are numbers.
	Min json.Number `json:"min,omitempty"`
	Max json.Number `json:"max,omitempty"`
}

// A FacetValue is a value and its number of hits.
type FacetValue struct {
	Value string `json:"value"`
	Count int    `json:"count"`
}

// A FacetRange counts the hits with a value from From up to, but without, To.
// An open end is empty.
type FacetRange struct {
	From  string `json:"from,omitempty"`
	To    string `json:"to,omitempty"`
	Count int    `json:"count"`
}

// A Word is a word or phrase of the query, with all that it was taken to mean.
type Word struct {
	Text string  `json:"text"`
	IDF  float64 `json:"idf"`
	// Boost is 1 for an ordinary word, and 0 for a stop word or an excluded one.
	Boost      float64     `json:"boost"`
	Expansions []Expansion `json:"expansions,omitempty"` // the heaviest first
	Words      []Word      `json:"words,omitempty"`      // of a phrase
}

// An Expansion is one thing that a word may have meant.
type Expansion struct {
	Text string `json:"text"`
	Stem string `json:"stem,omitempty"` // if all words with this stem count
	// Kind is "typed", "near", "completion", "joined", "split", "synonym" or "feedback".
	Kind      string  `json:"kind"`
	Distance  int     `json:"distance"`
	Documents int     `json:"documents"`
	Weight    float64 `json:"weight"`
}

// An Explanation is the parts that add up to a hit's score.
type Explanation struct {
	Words     []WordScore `json:"words"`
	AllWords  float64     `json:"allWords"`
	Title     float64     `json:"title"`
	Proximity float64     `json:"proximity"`
}

// A WordScore is what one word adds, through its best expansion in the document:
// the product of the four factors.
type WordScore struct {
	Word       string  `json:"word"`
	Matched    string  `json:"matched"`
	Weight     float64 `json:"weight"`
	IDF        float64 `json:"idf"`
	Saturation float64 `json:"saturation"`
	Fit        float64 `json:"fit"` // of the written form, or of a phrase's words
	Score      float64 `json:"score"`
}
