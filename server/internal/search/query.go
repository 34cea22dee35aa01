package search

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/settings"
	"github.com/nearword/nearword/server/internal/view"
)

// query returns the part of the engine's query that says which documents match.
func (r *Request) query(ctx context.Context, ix *view.Index) (q nearword.Query, err error) {
	q = nearword.Query{
		Text: r.q, Prefix: ix.Settings.PrefixSearch != "disabled", RequirePhrases: true, AllowUnknownFields: !ix.AnyField,
		Distinct: cmp.Or(r.distinct, *cmp.Or(ix.Settings.Distinct, new(""))),
	}
	if r.strategy == "all" {
		q.Match = query.MatchAll
	}
	if q.ParsedFilter, err = ParseFilter(r.filter, Code+"filter"); err != nil {
		return q, err
	}
	if err := r.validate(); err != nil {
		return q, err
	}
	if err := q.Syntax.UnmarshalText([]byte(r.syntax)); err != nil {
		return q, err
	}
	if r.distinct != "" {
		if err := checkFilterable(ix, r.distinct, Code+"distinct"); err != nil {
			return q, err
		}
	}
	if err := CheckFilterFields(ix, q.ParsedFilter, Code+"filter"); err != nil {
		return q, err
	}
	q.Fields, err = searchedFields(ctx, ix, r.searchOn)
	return q, err
}

// searchedFields reads attributesToSearchOn. A name with a * stands for the
// searchable fields that it covers, since the engine takes only whole names.
func searchedFields(ctx context.Context, ix *view.Index, names []string) (fields []nearword.Field, err error) {
	if slices.Contains(names, "*") {
		return nil, nil
	}
	searchable := settings.Patterns(ix.Settings.Searchable)
	var chosen, patterns settings.Patterns
	for _, name := range names {
		name = strings.TrimSuffix(name, ".*")
		switch allowed := ix.AnyField || searchable.Cover(name); {
		case allowed && strings.Contains(name, "*"):
			patterns = append(patterns, name)
		case allowed:
			chosen = append(chosen, name)
		default:
			covered := settings.Patterns{name}.Among(searchable)
			if covered == nil {
				return nil, problem.Invalid(Code+"attributes_to_search_on", "Attribute `%.80s` is not searchable. The `searchableAttributes` of index `%s` are %s.", name, ix.UID, params.List(searchable))
			}
			chosen = append(chosen, covered...)
		}
	}
	if patterns != nil {
		known, err := fieldsOf(ctx, ix)
		if err != nil {
			return nil, err
		}
		if chosen = append(chosen, patterns.Among(known)...); chosen == nil {
			chosen = patterns // which name no field, whereas an empty list would mean all
		}
	}
	slices.Sort(chosen)
	for _, name := range slices.Compact(chosen) {
		fields = append(fields, nearword.Field{Name: name})
	}
	return fields, nil
}

// fieldsOf returns the fields that an index's documents have, in order.
func fieldsOf(ctx context.Context, ix *view.Index) ([]string, error) {
	stats, err := ix.Stats(ctx)
	return slices.Sorted(maps.Keys(stats.Fields)), err
}

// Sorts reads the fields that a request sorts by.
func Sorts(ix *view.Index, texts []string, code string) (sorts []query.Sort, err error) {
	for _, text := range texts {
		by, ok := settings.ParseSort(text)
		if !ok {
			return nil, problem.Invalid(code, "Invalid value for `sort`: expected `FIELD:asc` or `FIELD:desc`, but found `%.80s`.", text)
		}
		if field, _ := by.Key(); !ix.AnyField && !ix.Settings.Sortable.Cover(field) {
			return nil, problem.Invalid(code, "Attribute `%.80s` is not sortable. The `sortableAttributes` of index `%s` are %s.", field, ix.UID, params.List(ix.Settings.Sortable))
		}
		sorts = append(sorts, by)
	}
	return sorts, nil
}

// Refusal gives a fault that the engine found in a query its code.
func Refusal(err error, prefix string) error {
	fault, ok := errors.AsType[*nearword.QueryError](err)
	if !ok {
		return err
	}
	name := map[string]string{"query": "q", "options": "q", "facet": "facets", "fields": "attributes_to_search_on"}[fault.Part]
	return problem.Invalid(prefix+cmp.Or(name, fault.Part), "Invalid %v", fault)
}
