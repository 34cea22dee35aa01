package search

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/settings"
	"github.com/nearword/nearword/server/internal/view"
)

// facetsOf returns the facets that a request names. A name with a * stands for
// the filterable fields that it covers.
func (r *Request) facetsOf(ctx context.Context, ix *view.Index) (facets []query.Facet, err error) {
	var (
		names    []string
		patterns settings.Patterns
	)
	for _, name := range r.facets {
		if strings.Contains(name, "*") {
			patterns = append(patterns, name)
		} else if err := checkFilterable(ix, name, Code+"facets"); err != nil {
			return nil, err
		} else {
			names = append(names, name)
		}
	}
	if len(patterns) > 0 {
		fields, err := fieldsOf(ctx, ix)
		if err != nil {
			return nil, err
		}
		names = append(names, patterns.Among(ix.Settings.Filterable.Among(fields))...)
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		facets = append(facets, query.Facet{Field: name, Limit: ix.Settings.Faceting.MaxValues})
	}
	return facets, nil
}

func writeFacets(w writer, facets map[string]query.FacetCounts, faceting settings.Faceting) {
	fields := slices.Sorted(maps.Keys(facets))
	w.raw(`,"facetDistribution":{`)
	for _, field := range fields {
		w.key(field)
		w.raw("{")
		for _, v := range inOrder(facets[field].Values, field, faceting) {
			w.key(v.Value)
			w.number(v.Count)
		}
		w.raw("}")
	}
	w.raw(`},"facetStats":{`)
	for _, field := range fields {
		if counts := facets[field]; counts.Min != "" {
			w.key(field)
			fmt.Fprintf(w.out, `{"min":%s,"max":%s}`, counts.Min, counts.Max)
		}
	}
	w.raw("}")
}

// inOrder orders values, which come the commonest first, as the settings ask.
func inOrder(values []query.FacetValue, field string, faceting settings.Faceting) []query.FacetValue {
	if cmp.Or(faceting.SortBy[field], faceting.SortBy["*"]) == "alpha" {
		slices.SortStableFunc(values, func(a, b query.FacetValue) int {
			return strings.Compare(strings.ToLower(a.Value), strings.ToLower(b.Value))
		})
	}
	return values
}
