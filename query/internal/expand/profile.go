package expand

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/plan"
)

// A Profile is what all searches of one state of an index have in common.
type Profile struct {
	Analyzer *analysis.Analyzer
	Settings invertedindex.Settings
	Overview *plan.Overview
	Names    []string // of all fields

	fields     []plan.Field // those searched by default
	stopWords  map[string]bool
	exactWords map[string]bool
	synonyms   synonyms
}

// NewProfile prepares for searches. It is safe to share the result.
func NewProfile(analyzer *analysis.Analyzer, settings invertedindex.Settings, overview *plan.Overview) *Profile {
	p := &Profile{Analyzer: analyzer, Settings: settings, Overview: overview}
	for _, field := range overview.Fields {
		p.Names = append(p.Names, field.Name)
	}
	p.fields = p.chooseFields(settings.Fields, false)
	p.stopWords, p.exactWords = p.wordSet(settings.StopWords), p.wordSet(settings.Typos.ExactWords)
	p.synonyms = newSynonyms(analyzer, settings.Synonyms)
	return p
}

func (p *Profile) wordSet(words []string) map[string]bool {
	set := map[string]bool{}
	for _, word := range words {
		covered := 0
		for token := range p.Analyzer.Tokens([]byte(word)) {
			if token.Position >= covered { // a compound counts as a whole only
				set[string(token.Form)], covered = true, token.Position+token.Span
			}
		}
	}
	return set
}

func (p *Profile) isStop(form string) bool {
	if p.Settings.StopWords == nil {
		return p.Analyzer.IsStop(form)
	}
	return p.stopWords[form]
}

// Knows reports whether the index has a field, or any nested in it. An index
// without documents knows every field, since nothing says otherwise.
func (p *Profile) Knows(name string) bool {
	return p.Overview.Docs == 0 || fault.HasField(name, p.Names)
}

// chooseFields returns the chosen fields, or all if none is, with their
// parameters. With flat, a field weighs 1 unless chosen gives it a weight.
func (p *Profile) chooseFields(chosen []invertedindex.Field, flat bool) (fields []plan.Field) {
	for _, totals := range p.Overview.Fields {
		weight, ok := weightIn(chosen, totals.Name)
		if totals.Docs == 0 || !ok && len(chosen) > 0 {
			continue
		}
		f := plan.Field{Name: totals.Name, Weight: cmp.Or(weight, 1), B: bodyB, Mean: float64(max(totals.Words, totals.Docs)) / float64(totals.Docs)}
		if !flat {
			stored, _ := weightIn(p.Settings.Fields, f.Name)
			usual, share := importance(f.Name)
			f.Weight, f.Title = cmp.Or(weight, stored, usual), share
		}
		fields = append(fields, f)
	}
	least, most := math.Inf(1), 0.0
	for _, f := range fields {
		least, most = min(least, f.Weight), max(most, f.Weight)
	}
	for i := range fields {
		f := &fields[i]
		if !flat && f.Title == 0 && f.Weight == most && most > least && f.Mean <= longestTitle {
			f.Title = 1
		}
		if f.Title > 0 {
			f.B = titleB
		}
	}
	return fields
}

// weightIn returns the weight of the entry that names a field most closely.
func weightIn(chosen []invertedindex.Field, name string) (weight float64, ok bool) {
	longest := -1
	for _, f := range chosen {
		if fault.Within(name, f.Name) && len(f.Name) > longest {
			weight, longest = f.Weight, len(f.Name)
		}
	}
	return weight, longest >= 0
}

// importance returns the weight, and share of the title bonus, that a field has
// by its name. Names such as product_name and BookTitle count as headings.
func importance(name string) (weight, share float64) {
	lower := strings.ToLower(name)
	for _, title := range []string{"title", "name"} {
		if lower == title {
			return titleWeight, 1
		}
		if at := len(name) - len(title); at > 0 && strings.EqualFold(name[at:], title) && !strings.Contains(name, ".") &&
			(!unicode.IsLetter(rune(name[at-1])) || unicode.IsUpper(rune(name[at]))) {
			return headingWeight, headingShare
		}
	}
	if slices.Contains([]string{"heading", "headings", "headline", "h1", "h2", "h3"}, lower) {
		return headingWeight, headingShare
	}
	return 1, 0
}
