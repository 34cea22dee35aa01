// Package filter parses filters in Meilisearch's language, and evaluates them on
// a segment's columns as operations on roaring bitmaps.
package filter

import (
	"fmt"
	"strings"

	"github.com/nearword/nearword/internal/fault"
)

// An Op is a kind of Node.
type Op uint8

const (
	And Op = iota
	Or
	Not
	In // equal to any of the values
	Less
	LessOrEqual
	Greater
	GreaterOrEqual
	Between // the two values included
	Exists
	IsNull
	IsEmpty
	Contains
	StartsWith
)

// A Node is a filter or a part of one.
type Node struct {
	Op       Op
	Children []*Node // of And, Or and Not
	Field    string
	Values   []Value
	Offset   int // of Field in the filter
}

// A Value is what a field is compared with.
type Value struct {
	Text string
	// Quoted makes the value equal to a string only by its text, whatever the
	// letter case. Otherwise 3.1 also equals "3.10", and 2024 any date in that year.
	Quoted bool
}

// Conditions yields the nodes that test a field.
func (n *Node) Conditions(yield func(*Node) bool) { n.visit(yield) }

func (n *Node) visit(yield func(*Node) bool) bool {
	if n.Op > Not {
		return yield(n)
	}
	for _, child := range n.Children {
		if !child.visit(yield) {
			return false
		}
	}
	return true
}

// CheckFields reports the first field that the filter, parsed from text, tests
// and that is not among the known ones.
func (n *Node) CheckFields(text string, known []string) error {
	for condition := range n.Conditions {
		if !fault.HasField(condition.Field, known) {
			return fault.At("filter", text, condition.Offset, "%s", fault.NoField(condition.Field, known))
		}
	}
	return nil
}

// String returns the filter with every group in brackets, and with quotes wherever
// they do not change the meaning.
func (n *Node) String() string {
	var parts []string
	for _, child := range n.Children {
		parts = append(parts, child.String())
	}
	for _, value := range n.Values {
		if n.Op == In && !value.Quoted {
			parts = append(parts, value.Text)
		} else {
			parts = append(parts, quote(value.Text))
		}
	}
	switch n.Op {
	case And:
		return "(" + strings.Join(parts, " AND ") + ")"
	case Or:
		return "(" + strings.Join(parts, " OR ") + ")"
	case Not:
		return "(NOT " + parts[0] + ")"
	case In:
		return fmt.Sprintf("%s IN [%s]", quote(n.Field), strings.Join(parts, ", "))
	case Between:
		return fmt.Sprintf("%s %s TO %s", quote(n.Field), parts[0], parts[1])
	}
	name := [...]string{
		Less: "<", LessOrEqual: "<=", Greater: ">", GreaterOrEqual: ">=",
		Exists: "EXISTS", IsNull: "IS NULL", IsEmpty: "IS EMPTY", Contains: "CONTAINS", StartsWith: "STARTS WITH",
	}[n.Op]
	return strings.Join(append([]string{quote(n.Field), name}, parts...), " ")
}

func quote(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}
