package search

import (
	"cmp"
	"errors"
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
func (r *Request) query(ix *view.Index) (q nearword.Query, err error) {
	q = nearword.Query{
		Text: r.q, Prefix: ix.Settings.PrefixSearch != "disabled", AllowUnknownFields: !ix.AnyField,
		Distinct: cmp.Or(r.distinct, *cmp.Or(ix.Settings.Distinct, new(""))),
	}
	if r.strategy == "all" {
		q.Match = query.MatchAll
	} else {
		q.Text = requirePhrases(r.q)
	}
	if q.Filter, err = FilterText(r.filter, Code+"filter"); err != nil {
		return q, err
	}
	if r.distinct != "" {
		err = checkFilterable(ix, r.distinct, Code+"distinct")
	}
	if err := cmp.Or(r.validate(), err, CheckFilter(ix, q.Filter, Code+"filter")); err != nil {
		return q, err
	}
	q.Fields, err = searchedFields(ix, r.searchOn)
	return q, err
}

func searchedFields(ix *view.Index, names []string) (fields []nearword.Field, err error) {
	if slices.Contains(names, "*") {
		return nil, nil
	}
	for _, name := range names {
		name = strings.TrimSuffix(name, ".*")
		if ix.AnyField || settings.Patterns(ix.Settings.Searchable).Cover(name) {
			fields = append(fields, nearword.Field{Name: name})
			continue
		}
		before := len(fields)
		for _, searchable := range ix.Settings.Searchable {
			if (settings.Patterns{name}).Cover(searchable) {
				fields = append(fields, nearword.Field{Name: searchable})
			}
		}
		if len(fields) == before {
			return nil, problem.Invalid(Code+"attributes_to_search_on", "Attribute `%.80s` is not searchable. The `searchableAttributes` of index `%s` are %s.", name, ix.UID, params.List(ix.Settings.Searchable))
		}
	}
	return fields, nil
}

// Sorts reads the fields that a request sorts by.
func Sorts(ix *view.Index, texts []string, code string) (sorts []query.Sort, err error) {
	for _, text := range texts {
		by, ok := settings.ParseSort(text)
		if !ok {
			return nil, problem.Invalid(code, "Invalid value for `sort`: expected `FIELD:asc` or `FIELD:desc`, but found `%.80s`.", text)
		}
		if !ix.AnyField && !ix.Settings.Sortable.Cover(by.Field) {
			return nil, problem.Invalid(code, "Attribute `%.80s` is not sortable. The `sortableAttributes` of index `%s` are %s.", by.Field, ix.UID, params.List(ix.Settings.Sortable))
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
