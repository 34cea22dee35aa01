// Package syntax parses the text of a query into a tree. It knows operators and
// punctuation, and leaves words to the analyzer.
package syntax

import (
	"fmt"
	"strings"
)

// A Mode says how much of a text is syntax.
type Mode uint8

const (
	// Lenient reads operators where they make sense and all else as words, so
	// that nothing typed into a search box is an error.
	Lenient Mode = iota
	// Plain reads words only.
	Plain
	// Strict reports what Lenient would pass over.
	Strict
)

// A Kind is a kind of Node.
type Kind uint8

const (
	Text   Kind = iota // a run without spaces: usually one word
	Phrase             // text in quotes
	List               // children side by side; the search says whether any or all must match
	And
	Or
)

// An Occur is what a node's parent asks of it.
type Occur uint8

const (
	Default Occur = iota
	Must
	MustNot
)

// Unstated is the Tilde of a node that has none.
const Unstated = -1

// A Node is a query or a part of one.
type Node struct {
	Kind     Kind
	Occur    Occur
	Field    string
	Children []*Node

	// The rest is for Text and Phrase.
	Text   string
	Offset int  // of Text in the query
	Tilde  int  // the edit distance of a Text, or the slop of a Phrase
	Star   bool // the last word is a prefix
	Exact  bool
}

// String returns the query in strict syntax, with every group in brackets.
func (n *Node) String() string {
	var s strings.Builder
	s.WriteString([...]string{Must: "+", MustNot: "-"}[n.Occur])
	if n.Field != "" {
		s.WriteString(n.Field + ":")
	}
	if n.Kind >= List {
		parts := make([]string, len(n.Children))
		for i, child := range n.Children {
			parts[i] = child.String()
		}
		return s.String() + "(" + strings.Join(parts, [...]string{List: " ", And: " AND ", Or: " OR "}[n.Kind]) + ")"
	}
	quote := [...]string{Phrase: `"`}[n.Kind]
	if n.Exact {
		s.WriteByte('=')
	}
	s.WriteString(quote + n.Text + quote)
	if n.Star {
		s.WriteByte('*')
	}
	if n.Tilde != Unstated {
		fmt.Fprintf(&s, "~%d", n.Tilde)
	}
	return s.String()
}
