package query

import "encoding/json"

// A Result is the answer to a Query. It shares no memory with the index.
type Result struct {
	Query string `json:"query"`
	// Total counts all hits exactly. A page, or a distinct value, is one hit.
	Total int `json:"total"`
	// Suggestion is a likelier spelling of the query, which has hits; or empty.
	Suggestion string `json:"suggestion,omitempty"`
	// NoFullMatch says that there are hits, but no document that passes the filter has
	// all of the query's words. It is false for a query with OR, which asks for less.
	NoFullMatch bool  `json:"noFullMatch,omitempty"`
	Hits        []Hit `json:"hits"`

	Facets map[string]FacetCounts `json:"facets,omitempty"`
	// Notes tells of anything in the query that was read as words but looks like
	// a mistake.
	Notes []string `json:"notes,omitempty"`
	// Words says, with Query.Explain, what each word was taken to mean.
	Words []Word `json:"words,omitempty"`
}

// A Hit is a document that was found. Equal scores are ordered by Query.TieBreak, and
// then by id, descending.
type Hit struct {
	ID    string  `json:"id"`
	Score float64 `json:"score"`
	// ScoreShare is, with Query.ScoreShares, Score over the best score of any hit on
	// any page. It is 1 if nothing scores, as for a blank query.
	ScoreShare float64 `json:"scoreShare,omitempty"`
	// Page is the id of the page, if the hit is its best section.
	Page     string          `json:"page,omitempty"`
	Document json.RawMessage `json:"document,omitempty"`

	// Missing lists the query's words and phrases that the document lacks, as they were
	// typed. A word that it holds as a near word, stem, synonym or completion is not
	// missing. Nor is an excluded word, or a stop word that was left out.
	Missing []string `json:"missing,omitempty"`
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
