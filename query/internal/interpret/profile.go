package interpret

import (
	"sync/atomic"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/plan"
)

// Rules are an index's settings, made ready for searches. Making them takes time in
// proportion to the synonyms, so they are kept for as long as the settings stay the
// same. They are safe for use by many goroutines.
type Rules struct {
	Analyzer *analysis.Analyzer
	Settings invertedindex.Settings

	english    bool
	stopWords  map[string]bool
	exactWords map[string]bool
	synonyms   *synonyms
}

// NewRules analyses the words that the settings list.
func NewRules(analyzer *analysis.Analyzer, settings invertedindex.Settings) *Rules {
	return &Rules{
		Analyzer: analyzer, Settings: settings, english: analyzer.Language() == "en",
		stopWords:  wordSet(analyzer, settings.StopWords),
		exactWords: wordSet(analyzer, settings.Typos.ExactWords),
		synonyms:   newSynonyms(analyzer, settings.Synonyms),
	}
}

func wordSet(analyzer *analysis.Analyzer, words []string) map[string]bool {
	set := map[string]bool{}
	for _, word := range words {
		covered := 0
		for token := range analyzer.Tokens([]byte(word)) {
			if token.Position >= covered { // a compound counts as a whole only
				set[string(token.Form)], covered = true, token.Position+token.Span
			}
		}
	}
	return set
}

func (r *Rules) isStop(form string) bool {
	if r.Settings.StopWords == nil {
		return r.Analyzer.IsStop(form)
	}
	return r.stopWords[form]
}

// A Profile is what all searches of one commit have in common. It is safe for use
// by many goroutines.
type Profile struct {
	*Rules
	Statistics *plan.Statistics
	Names      []string // of all fields

	words      int             // in all documents, without stop words
	usual      *searchedFields // those of a search that chooses none
	lastChosen atomic.Pointer[searchedFields]
}

// NewProfile prepares for searches of the documents that statistics describe.
func NewProfile(rules *Rules, statistics *plan.Statistics) *Profile {
	p := &Profile{Rules: rules, Statistics: statistics}
	for _, field := range statistics.Fields {
		p.Names, p.words = append(p.Names, field.Name), p.words+field.Words
	}
	p.usual = p.newSearchedFields(rules.Settings.Fields, Scoring{})
	return p
}

// Knows reports whether the index has a field, or any nested in it. An index
// without documents knows every field, since nothing says otherwise.
func (p *Profile) Knows(name string) bool {
	return p.Statistics.Docs == 0 || fault.HasField(name, p.Names)
}
