package invertedindex

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/internal/index/segment"
)

// Settings are kept with an index. The zero value suits English documents of
// any shape. Changing Language, IDField, or whether Fields names the id,
// re-indexes the stored documents; all else takes effect at once.
type Settings struct {
	// Language picks stems and stop words: one of analysis.Languages, "en" if empty.
	Language string `json:"language,omitempty"`

	// IDField holds each document's id. If empty, it is the first of id, _id,
	// docno, docid and objectID that a document has, in any letter case.
	IDField string `json:"idField,omitempty"`

	// Fields are the fields to search. If empty, all but the id are searched,
	// and title, name and heading weigh more.
	Fields []Field `json:"fields,omitempty"`

	// Synonyms lists for a word or phrase what else it finds. They work one way.
	Synonyms map[string][]string `json:"synonyms,omitempty"`

	// StopWords are left out of queries unless nothing else remains. If nil
	// they are the language's; an empty list means none.
	StopWords []string `json:"stopWords,omitzero"`

	Typos TypoSettings `json:"typos,omitzero"`

	// Distinct names a field of which each value gives one hit at most.
	Distinct string `json:"distinct,omitempty"`

	// Boost names fields whose numbers or dates are blended into each score. Higher or
	// newer is better, or lower for a name such as "rank:asc".
	Boost []string `json:"boost,omitempty"`

	// Matcher finds near words: one of approx.MatcherNames, "auto" if empty.
	// All give the same hits.
	Matcher string `json:"matcher,omitempty"`
}

// TypoSettings adjusts automatic typo tolerance.
type TypoSettings struct {
	Disabled bool `json:"disabled,omitempty"`

	// OneFrom and TwoFrom are the word lengths from which one and two typos are
	// forgiven. If both are 0 they are 4 and 7, and less for an unknown word
	// that would otherwise find nothing.
	OneFrom int `json:"oneFrom,omitempty"`
	TwoFrom int `json:"twoFrom,omitempty"`

	// InNumbers forgives typos in words that hold digits.
	InNumbers bool `json:"inNumbers,omitempty"`

	// ExactWords are taken as meant, and ExactFields matched without typos.
	ExactWords  []string `json:"exactWords,omitempty"`
	ExactFields []string `json:"exactFields,omitempty"`
}

// Validate reports the first setting that is not allowed.
func (s Settings) Validate() error {
	if _, err := analysis.New(s.Language); err != nil {
		return err
	}
	if names := approx.MatcherNames(); s.Matcher != "" && !slices.Contains(names, s.Matcher) {
		return fmt.Errorf("unknown matcher %q; choose from %s", s.Matcher, strings.Join(names, ", "))
	}
	if t := s.Typos; t.OneFrom < 0 || t.TwoFrom < 0 || t.TwoFrom != 0 && t.TwoFrom < t.OneFrom {
		return fmt.Errorf("one typo from %d letters and two from %d: the lengths must be positive and in order", t.OneFrom, t.TwoFrom)
	}
	if len(s.Boost) > fault.MaxWords || slices.Contains(s.Boost, "") {
		return fmt.Errorf("boost must list the names of at most %d fields, such as [\"popularity\"]", fault.MaxWords)
	}
	for _, field := range s.Fields {
		if err := field.Validate(); err != nil {
			return err
		}
	}
	return nil
}

// searchesID reports whether ids are indexed as words. Usually they are not,
// since each would add a word to the vocabulary that nobody looks for.
func (s Settings) searchesID() bool {
	return slices.ContainsFunc(s.Fields, func(f Field) bool {
		return document.IsIDField(f.Name, s.IDField) || f.Name == document.AddressField
	})
}

// unlisted returns the fields of a document that only name it, and are not indexed.
func (s Settings) unlisted(doc document.Document, found document.Inspection) segment.Unlisted {
	if s.searchesID() {
		return segment.Unlisted{}
	}
	return segment.Unlisted{IDField: found.IDField, Address: found.AddressSpells(doc.ID)}
}

// Clone returns a copy that shares no memory with s.
func (s Settings) Clone() Settings {
	s.Fields, s.StopWords, s.Synonyms = slices.Clone(s.Fields), slices.Clone(s.StopWords), maps.Clone(s.Synonyms)
	s.Typos.ExactWords, s.Typos.ExactFields = slices.Clone(s.Typos.ExactWords), slices.Clone(s.Typos.ExactFields)
	s.Boost = slices.Clone(s.Boost)
	for word, others := range s.Synonyms {
		s.Synonyms[word] = slices.Clone(others)
	}
	return s
}

// SettingsWarnings tells of each field that the settings name and the index lacks.
// That is no error, since the documents that have it may be yet to come.
func (s *Snapshot) SettingsWarnings() (warnings []string) {
	if s.Len() == 0 {
		return nil
	}
	settings, known := s.manifest.Settings, fieldNames(s.segments)
	named := append(slices.Clone(settings.Typos.ExactFields), settings.Distinct)
	for _, field := range settings.Fields {
		named = append(named, field.Name)
	}
	for _, text := range settings.Boost {
		name, _ := document.ParseBoost(text)
		named = append(named, name)
	}
	for _, name := range named {
		if name != "" && !fault.HasField(name, known) {
			warnings = append(warnings, fault.NoField(name, known))
		}
	}
	return warnings
}
