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

// searchedFields are the fields that a search looks in.
type searchedFields struct {
	fields   []plan.Field
	names    []string
	all      []int // the scope that has them all
	hasTitle bool
}

func newSearchedFields(fields []plan.Field) searchedFields {
	s := searchedFields{fields: fields, names: make([]string, len(fields)), all: make([]int, len(fields))}
	for i, field := range fields {
		s.names[i], s.all[i] = field.Name, i
		s.hasTitle = s.hasTitle || field.TitleShare > 0
	}
	return s
}

// searchedFields returns the fields that a search looks in, with their parameters.
func (p *Profile) searchedFields(scoring Scoring) searchedFields {
	chosen := scoring.Fields
	if len(chosen) == 0 && !scoring.Plain && scoring.B == nil {
		return p.usual
	}
	if len(chosen) == 0 {
		for _, field := range p.Settings.Fields {
			chosen = append(chosen, invertedindex.Field{Name: field.Name})
		}
	}
	fields := p.chooseFields(chosen, scoring.Plain)
	if scoring.B != nil {
		for i := range fields {
			fields[i].B = *scoring.B
		}
	}
	return newSearchedFields(fields)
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
