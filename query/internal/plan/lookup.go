package plan

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nearword/nearword/internal/fault"
)

// A Lookup asks for terms and their document frequencies within a scope.
type Lookup struct {
	Kind     LookupKind
	Text     string
	Distance int
	Phrase   *Phrase
	Scope    int
}

// A LookupKind says what a Lookup asks for.
type LookupKind uint8

const (
	LookupWord   LookupKind = iota // the forms of the words within Distance of Text
	LookupPrefix                   // the same for the words' prefixes; without stems
	LookupForms                    // the forms of the stem Text
	LookupStem                     // one Term, with Docs alone
	LookupPhrase                   // likewise
)

// A Term is a written form.
type Term struct {
	Form, Word, Stem string
	Docs, Distance   int
}

func (t *Term) before(other *Term) bool {
	order := strings.Compare(t.Word, other.Word)
	return order < 0 || order == 0 && t.Form < other.Form
}

// MergeTerms adds more to terms, and adds up those with the same form. Both are in
// a vocabulary's order, as the result is. It overwrites more.
func MergeTerms(terms, more []Term) []Term {
	if len(terms) == 0 {
		return append(terms, more...)
	}
	fresh, i := more[:0], 0
	for _, term := range more {
		for i < len(terms) && terms[i].before(&term) {
			i++
		}
		if i < len(terms) && terms[i].Form == term.Form {
			terms[i].Docs += term.Docs
		} else {
			fresh = append(fresh, term)
		}
	}
	// Merging from the back needs no third list.
	old := len(terms)
	terms = append(terms, fresh...)
	for at := len(terms) - 1; len(fresh) > 0; at-- {
		if last := len(fresh) - 1; old > 0 && fresh[last].before(&terms[old-1]) {
			terms[at] = terms[old-1]
			old--
		} else {
			terms[at], fresh = fresh[last], fresh[:last]
		}
	}
	return terms
}

// MergeStatistics adds up the statistics of segments or of shards.
func MergeStatistics(parts []*Statistics) *Statistics {
	sum := &Statistics{}
	var fields []FieldTotals
	for _, part := range parts {
		sum.Docs += part.Docs
		sum.Analysis = earlier(sum.Analysis, part.Analysis)
		fields = append(fields, part.Fields...)
	}
	slices.SortFunc(fields, func(a, b FieldTotals) int { return strings.Compare(a.Name, b.Name) })
	for _, field := range fields {
		if last := len(sum.Fields) - 1; last >= 0 && sum.Fields[last].Name == field.Name {
			sum.Fields[last].Docs += field.Docs
			sum.Fields[last].Words += field.Words
		} else {
			sum.Fields = append(sum.Fields, field)
		}
	}
	return sum
}

// MaxExpansions limits the index words that a query's words may reach together,
// apart from the one that reaches most. It keeps a short query from taking
// gigabytes, yet no index is too large for a one-letter prefix.
const MaxExpansions = 100_000

// A Budget holds the answers to look-ups to MaxExpansions.
type Budget struct{ sum, most int }

// Spend counts one answer, and refuses the query if it is past the limit.
func (b *Budget) Spend(terms int) error {
	b.sum, b.most = b.sum+terms, max(b.most, terms)
	if b.sum-b.most > MaxExpansions {
		return fault.In("query", "its words reach too many in the index, past the limit of %d; use longer prefixes or fewer edits", MaxExpansions)
	}
	return nil
}

// earlier returns the earlier of two versions of the analysis, either of which may
// be missing. A version starts with the number of its rules and a plus sign.
func earlier(a, b string) string {
	if a == "" || b != "" && cmp.Or(strings.Index(b, "+")-strings.Index(a, "+"), strings.Compare(b, a)) < 0 {
		return b
	}
	return a
}
