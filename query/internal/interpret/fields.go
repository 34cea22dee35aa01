package interpret

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// searchedFields are the fields that a search looks in, with their parameters. Many
// searches share them.
type searchedFields struct {
	initial  plan.Layout // with the one scope of all fields
	names    []string
	hasTitle bool
	plain    *plan.PlainBM25 // if that is how they score

	scoring Scoring // that they were chosen for
}

// searchedFields returns the fields that a search looks in. Choosing them takes time
// in proportion to the index's fields, and most searches choose as the last one did.
func (p *Profile) searchedFields(scoring Scoring) *searchedFields {
	if len(scoring.Fields) == 0 && !scoring.Plain && scoring.B == nil {
		return p.usual
	}
	if last := p.lastChosen.Load(); last != nil && scoring.B == nil && last.scoring.B == nil &&
		last.scoring.Plain == scoring.Plain && slices.Equal(last.scoring.Fields, scoring.Fields) {
		return last
	}
	chosen := scoring.Fields
	if len(chosen) == 0 {
		for _, field := range p.Settings.Fields {
			chosen = append(chosen, invertedindex.Field{Name: field.Name})
		}
	}
	searched := p.newSearchedFields(chosen, scoring)
	p.lastChosen.Store(searched)
	return searched
}

func (p *Profile) newSearchedFields(chosen []invertedindex.Field, scoring Scoring) *searchedFields {
	fields := p.chooseFields(chosen, scoring.Plain)
	scoring.Fields = slices.Clone(scoring.Fields)
	all := make([]int, len(fields))
	s := &searchedFields{initial: plan.Layout{Fields: fields, Scopes: [][]int{all}}, names: make([]string, len(fields)), scoring: scoring}
	for i := range fields {
		if scoring.B != nil {
			fields[i].B = *scoring.B
		}
		s.names[i], all[i] = fields[i].Name, i
		s.hasTitle = s.hasTitle || fields[i].TitleShare > 0
	}
	if scoring.Plain {
		s.plain = &plan.PlainBM25{MeanLength: p.meanLength(s.names), B: *cmp.Or(scoring.B, new(model.PlainB))}
	}
	return s
}

// meanLength returns that of some fields taken as one text. Their names are in order.
func (p *Profile) meanLength(names []string) float64 {
	words := 0
	for _, totals := range p.Statistics.Fields {
		if len(names) > 0 && names[0] == totals.Name {
			words, names = words+totals.Words, names[1:]
		}
	}
	return float64(max(words, 1)) / float64(max(p.Statistics.Docs, 1))
}

// chooseFields returns the chosen fields, or all if none is, with their parameters.
// For plain BM25 a field weighs 1, unless chosen gives it a weight.
func (p *Profile) chooseFields(chosen []invertedindex.Field, plain bool) (fields []plan.Field) {
	for _, totals := range p.Statistics.Fields {
		weight, ok := weightIn(chosen, totals.Name)
		if totals.Docs == 0 || !ok && len(chosen) > 0 {
			continue
		}
		f := plan.Field{
			Name: totals.Name, Weight: cmp.Or(weight, 1), B: model.BodyB,
			MeanLength: float64(max(totals.Words, totals.Docs)) / float64(totals.Docs),
		}
		if !plain {
			stored, _ := weightIn(p.Settings.Fields, f.Name)
			usual, share := weightByName(f.Name)
			f.Weight, f.TitleShare = cmp.Or(weight, stored, usual), share
		}
		fields = append(fields, f)
	}
	if !plain {
		findTitles(fields)
	}
	return fields
}

// findTitles takes a short field that outweighs the others for a title, whatever its
// name. It then gives all titles their b.
func findTitles(fields []plan.Field) {
	least, most := math.Inf(1), 0.0
	for _, f := range fields {
		least, most = min(least, f.Weight), max(most, f.Weight)
	}
	for i := range fields {
		f := &fields[i]
		if f.TitleShare == 0 && f.Weight == most && most > least && f.MeanLength <= model.LongestTitle {
			f.TitleShare = 1
		}
		if f.TitleShare > 0 {
			f.B = model.TitleB
		}
	}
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

// weightByName returns the weight, and share of the title bonus, that a field has
// by its name. Names such as product_name and BookTitle count as headings.
func weightByName(name string) (weight, share float64) {
	lower := strings.ToLower(name)
	for _, title := range []string{"title", "name"} {
		if lower == title {
			return model.TitleWeight, 1
		}
		if at := len(name) - len(title); at > 0 && strings.EqualFold(name[at:], title) && !strings.Contains(name, ".") &&
			(!unicode.IsLetter(rune(name[at-1])) || unicode.IsUpper(rune(name[at]))) {
			return model.HeadingWeight, model.HeadingShare
		}
	}
	if slices.Contains([]string{"heading", "headings", "headline", "h1", "h2", "h3"}, lower) {
		return model.HeadingWeight, model.HeadingShare
	}
	return 1, 0
}
