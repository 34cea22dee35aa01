package search

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/settings"
	"github.com/nearword/nearword/server/internal/view"
)

// A FacetRequest looks for values of one field among the hits of a search.
type FacetRequest struct {
	search *Request
	name   string
	text   *string
}

// A FacetResponse answers a FacetRequest.
type FacetResponse struct {
	Hits             []query.FacetValue `json:"facetHits"`
	Query            *string            `json:"facetQuery"`
	ProcessingTimeMs int64              `json:"processingTimeMs"`
}

// ParseFacetRequest reads a body. InstantSearch sends the whole of its search
// along, of which only what chooses the hits has an effect.
func ParseFacetRequest(body []byte) (*FacetRequest, error) {
	search, set := NewRequest(false)
	r := &FacetRequest{search: search}
	set["facetName"], set["facetQuery"], set["exhaustiveFacetCount"], set["indexUid"] = &r.name, &r.text, nil, nil
	if err := set.JSON(body, Code); err != nil {
		e := problem.As(err)
		if e.Code == Code+"facet_name" || e.Code == Code+"facet_query" {
			e.Code = strings.NewReplacer(Code, "invalid_facet_search_", "facet_query", "query").Replace(e.Code)
		}
		return nil, e
	}
	if r.name == "" {
		return nil, params.Missing("missing_facet_search_facet_name", "facetName")
	}
	if r.text != nil && len(*r.text) > maxTagBytes {
		return nil, problem.Invalid("invalid_facet_search_query", "`facetQuery` is past the limit of %d bytes.", maxTagBytes)
	}
	return r, nil
}

// Weight is that of the search whose hits are counted.
func (r *FacetRequest) Weight() int { return r.search.Weight() }

// Answer runs the request.
func (r *FacetRequest) Answer(ctx context.Context, ix *view.Index) (*FacetResponse, error) {
	start := time.Now()
	if !ix.Settings.FacetSearch {
		return nil, problem.Invalid("facet_search_disabled", "The setting `facetSearch` of index `%s` is false.", ix.UID)
	}
	q, err := r.search.query(ctx, ix)
	if err := cmp.Or(checkFilterable(ix, r.name, "invalid_facet_search_facet_name"), err); err != nil {
		return nil, err
	}
	q.Limit, q.Detail, q.Facets = -1, query.DetailIDs, []query.Facet{{Field: r.name, Limit: -1}}
	result, err := ix.Search(ctx, q)
	if err != nil {
		return nil, Refusal(err, Code)
	}
	analyzer, err := analysis.New(ix.Settings.Language)
	if err != nil {
		return nil, err
	}
	typos := ix.Settings.Typos
	typos.Enabled = typos.Enabled && !settings.Patterns(typos.DisableOnAttributes).Cover(r.name)
	typed, hits := wordsOf(analyzer, *cmp.Or(r.text, new(""))), []query.FacetValue{}
	for _, v := range result.Facets[r.name].Values {
		if len(hits) == ix.Settings.Faceting.MaxValues || ctx.Err() != nil {
			break
		}
		if len(typed) == 0 || startsAll(wordsOf(analyzer, v.Value), typed, typos) {
			hits = append(hits, v)
		}
	}
	return &FacetResponse{inOrder(hits, r.name, ix.Settings.Faceting), r.text, time.Since(start).Milliseconds()}, ctx.Err()
}

func wordsOf(analyzer *analysis.Analyzer, text string) (words [][]rune) {
	for token := range analyzer.Tokens([]byte(text)) {
		words = append(words, []rune(analyzer.Fold(string(token.Form))))
	}
	return words
}

// startsAll reports whether each typed word starts one of words, typos forgiven.
func startsAll(words, typed [][]rune, typos settings.Typos) bool {
	for _, start := range typed {
		edits := 0
		if typos.Enabled && !(typos.DisableOnNumbers && strings.ContainsAny(string(start), "0123456789")) {
			edits = min(len(start)/typos.MinWordSize.OneTypo, 1) + min(len(start)/typos.MinWordSize.TwoTypos, 1)
		}
		if !slices.ContainsFunc(words, func(word []rune) bool { return startsWithin(word, start, edits) }) {
			return false
		}
	}
	return true
}

func startsWithin(word, start []rune, edits int) bool {
	for n := max(len(start)-edits, 0); n <= min(len(start)+edits, len(word)); n++ {
		if _, ok := approx.OSA.Within(string(start), string(word[:n]), edits); ok {
			return true
		}
	}
	return false
}
