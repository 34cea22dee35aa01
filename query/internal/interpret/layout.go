package interpret

import (
	"slices"

	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/query/internal/plan"
)

// A layout builds the plan.Layout of a search, adding scopes as words need them.
type layout struct {
	plan.Layout
	*searchedFields

	exactFields []string // in which no typo is forgiven
	typoScopes  map[typoScopeKey]int
}

type typoScopeKey struct {
	scope      int
	titlesOnly bool
}

func (l *layout) start(profile *Profile, scoring Scoring) {
	*l = layout{searchedFields: profile.searchedFields(scoring), exactFields: profile.Settings.Typos.ExactFields}
	l.Layout = l.searchedFields.initial
}

// subscope returns the scope of those fields of another that pass a test.
func (l *layout) subscope(scope int, keep func(*plan.Field) bool) int {
	fields := slices.DeleteFunc(slices.Clone(l.Scopes[scope]), func(i int) bool { return !keep(&l.Fields[i]) })
	if known := slices.IndexFunc(l.Scopes, func(other []int) bool { return slices.Equal(other, fields) }); known >= 0 {
		return known
	}
	l.Scopes = append(slices.Clip(l.Scopes), fields) // the first is shared with other searches
	return len(l.Scopes) - 1
}

// typoScope returns those fields of a scope in which typos are forgiven.
func (l *layout) typoScope(scope int, titlesOnly bool) int {
	if len(l.exactFields) == 0 && !titlesOnly {
		return scope
	}
	key := typoScopeKey{scope, titlesOnly}
	if _, known := l.typoScopes[key]; !known {
		if l.typoScopes == nil {
			l.typoScopes = map[typoScopeKey]int{}
		}
		l.typoScopes[key] = l.subscope(scope, func(f *plan.Field) bool {
			exact := slices.ContainsFunc(l.exactFields, func(name string) bool { return fault.Within(f.Name, name) })
			return !exact && (f.TitleShare > 0 || !titlesOnly)
		})
	}
	return l.typoScopes[key]
}
