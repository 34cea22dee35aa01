// Package search answers Meilisearch's search requests with the engine's queries.
package search

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strings"

	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
)

// Code starts the code of every fault in a search.
const Code = "invalid_search_"

// A Request is one search.
type Request struct {
	q                 string
	offset, limit     int
	page, hitsPerPage *int
	filter            json.RawMessage
	facets, sort      params.Names
	distinct          string
	searchOn          params.Names
	strategy, syntax  string
	threshold         float64

	retrieve, highlight, crop           params.Names
	preTag, postTag, cropMarker         string
	cropLength                          int
	showMatches, showScore, showMissing bool
	escapeHTML                          bool
}

// NewRequest returns a request with every default, and the set that fills it in.
func NewRequest(escapeHTML bool) (*Request, params.Set) {
	r := &Request{
		limit: 20, strategy: "last", syntax: "lenient", retrieve: []string{"*"},
		preTag: "<em>", postTag: "</em>", cropMarker: "…", cropLength: 10, escapeHTML: escapeHTML,
	}
	return r, params.Set{
		"q": &r.q, "syntax": &r.syntax, "offset": &r.offset, "limit": &r.limit, "page": &r.page, "hitsPerPage": &r.hitsPerPage,
		"filter": &r.filter, "facets": &r.facets, "sort": &r.sort, "distinct": &r.distinct,
		"attributesToSearchOn": &r.searchOn, "matchingStrategy": &r.strategy, "rankingScoreThreshold": &r.threshold,
		"attributesToRetrieve": &r.retrieve, "attributesToHighlight": &r.highlight, "attributesToCrop": &r.crop,
		"highlightPreTag": &r.preTag, "highlightPostTag": &r.postTag, "cropMarker": &r.cropMarker, "cropLength": &r.cropLength,
		"showMatchesPosition": &r.showMatches, "showRankingScore": &r.showScore, "showMissingWords": &r.showMissing,
		"escapeHTML": &r.escapeHTML,

		"hybrid": params.NoVectors, "vector": params.NoVectors, "retrieveVectors": params.NoVectors, "media": params.NoVectors,
		"locales":                 params.Unsupported("an index has one language, the setting `language`"),
		"showRankingScoreDetails": params.Unsupported("`nearword search --explain` takes a score apart"),
		"showPerformanceDetails":  params.Unsupported("timings are at /metrics"),
		"federationOptions":       params.Unsupported("there is no federated search"),
		"personalize":             params.Unsupported("all users get the same ranking"),
	}
}

// maxTagBytes limits what is repeated for every match of every hit.
const maxTagBytes = 256

func (r *Request) validate() error {
	if r.threshold < 0 || r.threshold > 1 {
		return problem.Invalid(Code+"ranking_score_threshold", "`rankingScoreThreshold` is %v, but must be from 0 to 1.", r.threshold)
	}
	return cmp.Or(
		params.OneOf(Code+"matching_strategy", "matchingStrategy", r.strategy, "last", "all", "frequency"),
		params.OneOf(Code+"syntax", "syntax", r.syntax, "lenient", "plain", "strict"),
		params.AtMost(Code, "highlightPreTag", len(r.preTag), maxTagBytes, "bytes"),
		params.AtMost(Code, "highlightPostTag", len(r.postTag), maxTagBytes, "bytes"),
		params.AtMost(Code, "cropMarker", len(r.cropMarker), maxTagBytes, "bytes"),
	)
}

// Weight guesses at the work of a request before an index is known. It counts the
// hits that are asked for, and at least ten, and the bytes of the query. Each * or ~
// adds much, since it can reach thousands of words.
func (r *Request) Weight() int {
	_, hits := r.window(math.MaxInt16)
	return max(hits, 10) + len(r.q) + 200*(strings.Count(r.q, "*")+strings.Count(r.q, "~"))
}

func (r *Request) needsMissing() bool {
	return r.showMissing || slices.Contains(r.retrieve, "_missing")
}

func (r *Request) paged() bool { return r.page != nil || r.hitsPerPage != nil }

func (r *Request) pageAndSize() (page, size int) {
	return *cmp.Or(r.page, new(1)), *cmp.Or(r.hitsPerPage, new(20))
}

// window returns the hits that are asked for, of the first most.
func (r *Request) window(most int) (offset, limit int) {
	offset, limit = r.offset, r.limit
	if r.paged() {
		page, size := r.pageAndSize()
		if page == 0 || size == 0 || page-1 > most/size {
			return 0, 0
		}
		offset, limit = (page-1)*size, size
	}
	offset = min(offset, most)
	return offset, min(limit, most-offset)
}
