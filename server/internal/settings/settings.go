// Package settings holds an index's settings as Meilisearch's clients know them,
// and says what they mean to the engine.
package settings

import "encoding/json"

// Settings are those of one index. A value is never changed once it is shared.
type Settings struct {
	Displayed    []string            `json:"displayedAttributes"`
	Searchable   []string            `json:"searchableAttributes"`
	Filterable   Patterns            `json:"filterableAttributes"`
	Sortable     Patterns            `json:"sortableAttributes"`
	RankingRules []string            `json:"rankingRules"`
	StopWords    []string            `json:"stopWords"`
	Synonyms     map[string][]string `json:"synonyms"`
	Distinct     *string             `json:"distinctAttribute"`
	Typos        Typos               `json:"typoTolerance"`
	Faceting     Faceting            `json:"faceting"`
	Pagination   Pagination          `json:"pagination"`
	PrefixSearch string              `json:"prefixSearch"`
	FacetSearch  bool                `json:"facetSearch"`
	Language     string              `json:"language"`

	// These two are kept and reported, and have no effect.
	ProximityPrecision string `json:"proximityPrecision"`
	SearchCutoffMs     *int   `json:"searchCutoffMs"`
}

// Typos is the setting typoTolerance.
type Typos struct {
	Enabled             bool      `json:"enabled"`
	MinWordSize         WordSizes `json:"minWordSizeForTypos"`
	DisableOnWords      []string  `json:"disableOnWords"`
	DisableOnAttributes []string  `json:"disableOnAttributes"`
	DisableOnNumbers    bool      `json:"disableOnNumbers"`
}

// WordSizes are the lengths from which one and two typos are forgiven.
type WordSizes struct {
	OneTypo  int `json:"oneTypo"`
	TwoTypos int `json:"twoTypos"`
}

// Faceting says how many values of a facet are shown, and in which order.
type Faceting struct {
	MaxValues int               `json:"maxValuesPerFacet"`
	SortBy    map[string]string `json:"sortFacetValuesBy"`
}

// Pagination bounds how deep a search can page.
type Pagination struct {
	MaxTotalHits int `json:"maxTotalHits"`
}

// Default returns the settings of a new index.
func Default() *Settings {
	return &Settings{
		Displayed: []string{"*"}, Searchable: []string{"*"}, Filterable: Patterns{}, Sortable: Patterns{},
		RankingRules: []string{"words", "typo", "proximity", "attribute", "sort", "exactness"},
		StopWords:    []string{}, Synonyms: map[string][]string{},
		Typos: Typos{
			Enabled: true, MinWordSize: WordSizes{OneTypo: 4, TwoTypos: 7},
			DisableOnWords: []string{}, DisableOnAttributes: []string{}, DisableOnNumbers: true,
		},
		Faceting:     Faceting{MaxValues: 100, SortBy: map[string]string{"*": "alpha"}},
		Pagination:   Pagination{MaxTotalHits: 1000},
		PrefixSearch: "indexingTime", FacetSearch: true, Language: "en", ProximityPrecision: "byWord",
	}
}

// Report returns every setting by name, with those that can only be empty.
func (s *Settings) Report() map[string]json.RawMessage {
	report := map[string]json.RawMessage{}
	data, _ := json.Marshal(s) // neither can fail on this type
	_ = json.Unmarshal(data, &report)
	for name, setting := range unsupported() {
		report[name] = json.RawMessage(setting.empty)
	}
	return report
}
