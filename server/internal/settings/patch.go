package settings

import (
	"cmp"
	"maps"
	"slices"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
)

const (
	codePrefix = "invalid_settings_"
	maxFields  = 1000 // in one list; every search goes through them
)

type refusal struct{ empty, why string }

// unsupported lists the settings that are accepted only when empty.
func unsupported() map[string]refusal {
	const words = "words are split by Unicode's rules, and compounds are indexed both whole and in parts"
	return map[string]refusal{
		"dictionary":          {"[]", words},
		"separatorTokens":     {"[]", words},
		"nonSeparatorTokens":  {"[]", words},
		"localizedAttributes": {"null", "an index has one language, the setting `language`"},
		"embedders":           {"{}", string(params.NoVectors)},
		"foreignKeys":         {"[]", "indexes are not joined"},
		"chat":                {"null", "there is no chat"},
	}
}

// Patch returns the settings as a JSON object changes them. A null resets one.
func (s *Settings) Patch(object []byte) (*Settings, error) {
	p, usual := *s, Default()
	set := params.Set{
		"typoTolerance": params.Func(p.Typos.patch),
		"faceting":      params.Func(p.Faceting.patch),
		"pagination":    params.Func(p.Pagination.patch),
	}
	top(set, "displayedAttributes", &p.Displayed, usual.Displayed)
	top(set, "searchableAttributes", &p.Searchable, usual.Searchable)
	top(set, "filterableAttributes", (*[]string)(&p.Filterable), []string(usual.Filterable))
	top(set, "sortableAttributes", (*[]string)(&p.Sortable), []string(usual.Sortable))
	top(set, "rankingRules", &p.RankingRules, usual.RankingRules)
	top(set, "stopWords", &p.StopWords, usual.StopWords)
	top(set, "synonyms", &p.Synonyms, usual.Synonyms)
	top(set, "distinctAttribute", &p.Distinct, usual.Distinct)
	top(set, "prefixSearch", &p.PrefixSearch, usual.PrefixSearch)
	top(set, "facetSearch", &p.FacetSearch, usual.FacetSearch)
	top(set, "language", &p.Language, usual.Language)
	top(set, "proximityPrecision", &p.ProximityPrecision, usual.ProximityPrecision)
	top(set, "searchCutoffMs", &p.SearchCutoffMs, usual.SearchCutoffMs)
	for name, setting := range unsupported() {
		set[name] = params.Unsupported(setting.why)
	}
	if err := set.JSON(object, codePrefix); err != nil {
		return nil, err
	}
	for _, list := range []*[]string{&p.Displayed, &p.Searchable} {
		if len(*list) == 0 || slices.Contains(*list, "*") {
			*list = []string{"*"}
		}
	}
	return &p, p.validate()
}

// Check reports an error that a patch would cause in any settings, so that it can be
// refused before it becomes a task.
func Check(object []byte) error {
	loose := Default()
	loose.Typos.MinWordSize = WordSizes{OneTypo: 1, TwoTypos: maxWordSize}
	_, err := loose.Patch(object)
	return err
}

func top[T any](set params.Set, name string, place *T, usual T) {
	replace(set, name, params.Code(codePrefix, name), place, usual)
}

// replace adds to set a value that is replaced whole, and so never written into.
func replace[T any](set params.Set, name, code string, place *T, usual T) {
	set[name] = params.Func(func(value []byte) error {
		if string(value) == "null" {
			*place = usual
			return nil
		}
		*place = *new(T)
		return params.Store(place, name, value, code)
	})
}

// merge patches a setting that is an object.
func merge[T any](set params.Set, value []byte, code string, place *T, usual T) error {
	if string(value) == "null" {
		*place = usual
		return nil
	}
	return set.Nested(value, code)
}

const typosCode, maxWordSize = codePrefix + "typo_tolerance", 255

func (t *Typos) patch(value []byte) error {
	set, usual := params.Set{"minWordSizeForTypos": params.Func(t.MinWordSize.patch)}, Default().Typos
	replace(set, "enabled", typosCode, &t.Enabled, usual.Enabled)
	replace(set, "disableOnWords", typosCode, &t.DisableOnWords, usual.DisableOnWords)
	replace(set, "disableOnAttributes", typosCode, &t.DisableOnAttributes, usual.DisableOnAttributes)
	replace(set, "disableOnNumbers", typosCode, &t.DisableOnNumbers, usual.DisableOnNumbers)
	return merge(set, value, typosCode, t, usual)
}

// patch takes 0 for the default, since the Go client sends it for a size that was not set.
func (w *WordSizes) patch(value []byte) error {
	set, usual := params.Set{}, Default().Typos.MinWordSize
	replace(set, "oneTypo", typosCode, &w.OneTypo, 0)
	replace(set, "twoTypos", typosCode, &w.TwoTypos, 0)
	err := merge(set, value, typosCode, w, usual)
	w.OneTypo = cmp.Or(w.OneTypo, min(usual.OneTypo, cmp.Or(w.TwoTypos, usual.TwoTypos)))
	w.TwoTypos = cmp.Or(w.TwoTypos, max(usual.TwoTypos, w.OneTypo))
	return err
}

const facetingCode = codePrefix + "faceting"

func (f *Faceting) patch(value []byte) error {
	set, usual := params.Set{}, Default().Faceting
	replace(set, "maxValuesPerFacet", facetingCode, &f.MaxValues, 0)
	replace(set, "sortFacetValuesBy", facetingCode, &f.SortBy, nil)
	err := merge(set, value, facetingCode, f, usual)
	maps.Copy(usual.SortBy, f.SortBy)
	f.MaxValues, f.SortBy = cmp.Or(f.MaxValues, usual.MaxValues), usual.SortBy
	return err
}

func (p *Pagination) patch(value []byte) error {
	const code = codePrefix + "pagination"
	set, usual := params.Set{}, Default().Pagination
	replace(set, "maxTotalHits", code, &p.MaxTotalHits, 0)
	err := merge(set, value, code, p, usual)
	p.MaxTotalHits = cmp.Or(p.MaxTotalHits, usual.MaxTotalHits)
	return err
}

func (s *Settings) validate() error {
	if w := s.Typos.MinWordSize; w.OneTypo > w.TwoTypos || w.TwoTypos > maxWordSize {
		return problem.Invalid(typosCode, "`oneTypo` is %d and `twoTypos` %d, but they must be in order and at most %d.", w.OneTypo, w.TwoTypos, maxWordSize)
	}
	for _, field := range slices.Sorted(maps.Keys(s.Faceting.SortBy)) {
		if err := params.OneOf(facetingCode, "sortFacetValuesBy", s.Faceting.SortBy[field], "alpha", "count"); err != nil {
			return err
		}
	}
	if _, err := analysis.New(s.Language); err != nil {
		return problem.Invalid(codePrefix+"language", "Invalid value for `language`: %v.", err)
	}
	for _, err := range []error{
		checkRules(s.RankingRules),
		checkFields("displayedAttributes", s.Displayed), checkFields("searchableAttributes", s.Searchable),
		checkFields("filterableAttributes", s.Filterable), checkFields("sortableAttributes", s.Sortable),
		params.OneOf(codePrefix+"prefix_search", "prefixSearch", s.PrefixSearch, "indexingTime", "disabled"),
		params.OneOf(codePrefix+"proximity_precision", "proximityPrecision", s.ProximityPrecision, "byWord", "byAttribute"),
	} {
		if err != nil {
			return err
		}
	}
	return nil
}

func checkFields(name string, fields []string) error {
	if len(fields) > maxFields || slices.Contains(fields, "") {
		return problem.Invalid(params.Code(codePrefix, name), "`%s` must have at most %d names, none of them empty.", name, maxFields)
	}
	return nil
}
