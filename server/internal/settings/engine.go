package settings

import (
	"cmp"
	"slices"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/document"
)

// Engine returns what the engine must know of the settings. The distinct field
// is left to each search, since listing documents must not obey it.
func (s *Settings) Engine(primaryKey string) nearword.Settings {
	engine := nearword.Settings{
		Language: s.Language, IDField: primaryKey, Fields: s.fields(), Synonyms: s.Synonyms,
		Typos: nearword.TypoSettings{
			Disabled: !s.Typos.Enabled, InNumbers: !s.Typos.DisableOnNumbers,
			ExactWords: s.Typos.DisableOnWords, ExactFields: s.Typos.DisableOnAttributes,
		},
	}
	if len(s.StopWords) > 0 {
		engine.StopWords = s.StopWords
	}
	if sizes := s.Typos.MinWordSize; sizes != Default().Typos.MinWordSize {
		engine.Typos.OneFrom, engine.Typos.TwoFrom = sizes.OneTypo, sizes.TwoTypos
	}
	return engine
}

// fields weighs the searchable attributes by their order, in equal steps.
func (s *Settings) fields() (fields []nearword.Field) {
	const firstWeight = 3.0
	if slices.Contains(s.Searchable, "*") {
		return nil
	}
	last := len(s.Searchable) - 1
	ordered := last > 0 && (slices.Contains(s.RankingRules, "attribute") || slices.Contains(s.RankingRules, "attributeRank"))
	for i, name := range s.Searchable {
		field := nearword.Field{Name: name}
		if ordered {
			field.Weight = 1 + (firstWeight-1)*float64(last-i)/float64(last)
		}
		fields = append(fields, field)
	}
	return fields
}

// WithoutWordLists returns the settings less those lists that can be long, and that
// Engine passes on unchanged.
func (s *Settings) WithoutWordLists() *Settings { return s.WithWordListsOf(nearword.Settings{}) }

// WithWordListsOf undoes WithoutWordLists, given what Engine returned.
func (s *Settings) WithWordListsOf(engine nearword.Settings) *Settings {
	whole, from := *s, FromEngine(engine)
	whole.Synonyms, whole.StopWords = from.Synonyms, from.StopWords
	whole.Typos.DisableOnWords, whole.Typos.DisableOnAttributes = from.Typos.DisableOnWords, from.Typos.DisableOnAttributes
	return &whole
}

// FromEngine describes an index that was not made through the API.
func FromEngine(engine nearword.Settings) *Settings {
	s := Default()
	s.Language = cmp.Or(engine.Language, s.Language)
	if len(engine.Fields) > 0 {
		s.Searchable = nil
		for _, field := range engine.Fields {
			s.Searchable = append(s.Searchable, field.Name)
		}
	}
	if engine.Synonyms != nil {
		s.Synonyms = engine.Synonyms
	}
	if engine.Distinct != "" {
		s.Distinct = &engine.Distinct
	}
	for _, text := range engine.Boost {
		field, lowerIsBetter := document.ParseBoost(text)
		s.RankingRules = append(s.RankingRules, ruleOf(field, !lowerIsBetter))
	}
	s.StopWords = append(s.StopWords, engine.StopWords...)
	t, typos := &s.Typos, engine.Typos
	t.Enabled, t.DisableOnNumbers = !typos.Disabled, !typos.InNumbers
	t.MinWordSize = WordSizes{cmp.Or(typos.OneFrom, t.MinWordSize.OneTypo), cmp.Or(typos.TwoFrom, t.MinWordSize.TwoTypos)}
	t.DisableOnWords = append(t.DisableOnWords, typos.ExactWords...)
	t.DisableOnAttributes = append(t.DisableOnAttributes, typos.ExactFields...)
	return s
}
