package lookup

import (
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/plan"
)

// A Layout is a plan.Layout in terms of one segment's field numbers.
type Layout struct {
	Fields []Field // by number
	Scopes []Scope

	segment *segment.Live
	flags   arena.Of[bool]
}

// A Field is a field of the segment.
type Field struct {
	*plan.Field                  // nil if the field is not searched
	Lengths     *segment.Lengths // nil until a list in the field is opened
}

// A Scope is the fields in which a word is looked for.
type Scope struct {
	has   []bool // by field number
	whole bool   // no field with words is left out
}

// Everywhere returns the scope of all fields, for look-ups only.
func Everywhere() *Scope { return &Scope{whole: true} }

// Has reports whether a field is in the scope.
func (s *Scope) Has(field int) bool { return s.has[field] }

// keep moves the lists of the scope's fields to the front, and returns them.
func (s *Scope) keep(lists []postings.List) []postings.List {
	if s.whole {
		return lists
	}
	return slices.DeleteFunc(lists, func(list postings.List) bool { return !s.has[list.Field] })
}

func (l *Layout) start(live *segment.Live) {
	l.segment, l.Fields = live, arena.Zeroed(l.Fields, len(live.Fields))
}

func (l *Layout) finish() {
	clear(l.Fields)
	clear(l.Scopes)
	l.segment, l.Scopes = nil, l.Scopes[:0]
	l.flags.Reset()
}

// Extend adds the scopes that the search's layout has gained since the last call.
func (l *Layout) Extend(layout *plan.Layout) {
	for _, wanted := range layout.Scopes[min(len(l.Scopes), len(layout.Scopes)):] {
		scope := Scope{has: l.flags.Take(len(l.Fields)), whole: true}
		for number, field := range l.segment.Fields { // both lists are in the order of their names
			for len(wanted) > 0 && layout.Fields[wanted[0]].Name < field.Name {
				wanted = wanted[1:]
			}
			if len(wanted) > 0 && layout.Fields[wanted[0]].Name == field.Name {
				scope.has[number], l.Fields[number].Field = true, &layout.Fields[wanted[0]]
			} else if field.Totals.Docs > 0 {
				scope.whole = false
			}
		}
		l.Scopes = append(l.Scopes, scope)
	}
}

// LoadLengths fills in the Lengths of a field.
func (l *Layout) LoadLengths(field int) (err error) {
	if l.Fields[field].Lengths == nil {
		l.Fields[field].Lengths, err = l.segment.Fields[field].Lengths()
	}
	return err
}
