package syntax

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nearword/nearword/internal/fault"
)

// MaxSlop is the greatest slop of a phrase. It is less than the gap between two
// items of an array, so that no phrase spans them.
const MaxSlop = 99

// Options say how to read a query.
type Options struct {
	Mode Mode
	// RequirePhrases reads each quoted phrase as if it had a +, unless the query says
	// how its parts combine, with OR or NOT.
	RequirePhrases bool
	// Words are the offsets at which what looks like an operator is a word.
	Words []int
}

// Fields names the fields that a query may refer to, and all that the index has.
type Fields struct{ Searched, All []string }

// Parse parses a query into a List. In Lenient mode, notes tells of what looks like
// a mistake.
//
//	list    = { or }
//	or      = and { "OR" and }
//	and     = unary { "AND" unary }
//	unary   = { "NOT" } [ "+" | "-" ] [ field ":" ] ( "(" list ")" | [ "=" ] leaf )
//	leaf    = ( text | '"' phrase '"' ) [ "*" ] [ "~" [ number ] ]
func Parse(text string, options Options, fields Fields) (root *Node, notes []string, err error) {
	if err := fault.CheckSize("query", text); err != nil {
		return nil, nil, err
	}
	if options.Mode == Plain {
		return &Node{Kind: List, Children: []*Node{{Text: text, Tilde: Unstated}}}, nil, nil
	}
	p := &parser{text: text, strict: options.Mode == Strict, fields: fields, words: options.Words}
	root = p.list()
	if options.RequirePhrases && !p.combines {
		requirePhrases(root)
	}
	return root, p.notes, p.err
}

// requirePhrases makes each phrase that stands beside other things a must.
func requirePhrases(n *Node) {
	for _, child := range n.Children {
		if n.Kind == List && child.Kind == Phrase && child.Occur == Default {
			child.Occur = Must
		}
		requirePhrases(child)
	}
}

type parser struct {
	text   string
	at     int
	depth  int
	strict bool
	fields Fields
	words  []int
	notes  []string
	err    error

	combines bool // the query has OR or NOT
}

// refuse ends the parse with an error in either mode.
func (p *parser) refuse(err error) {
	if p.err == nil {
		p.err = err
	}
	p.at = len(p.text)
}

// rejectIfStrict ends a strict parse with an error. A lenient one goes on.
func (p *parser) rejectIfStrict(offset int, format string, args ...any) {
	if p.strict {
		p.refuse(fault.At("query", p.text, offset, format, args...))
	}
}

// warn is rejectIfStrict for a mistake that a lenient parse should tell of.
func (p *parser) warn(offset int, format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(p.notes, note) {
		p.notes = append(p.notes, note)
	}
	p.rejectIfStrict(offset, format, args...)
}

func (p *parser) rest() string { return p.text[p.at:] }

func (p *parser) skipSpace() {
	p.at = len(p.text) - len(strings.TrimLeftFunc(p.rest(), unicode.IsSpace))
}

func (p *parser) take(prefix string) bool {
	ok := strings.HasPrefix(p.rest(), prefix)
	if ok {
		p.at += len(prefix)
	}
	return ok
}

func (p *parser) list() *Node {
	list := &Node{Kind: List, Children: make([]*Node, 0, 4)}
	for p.skipSpace(); p.at < len(p.text); p.skipSpace() {
		if p.text[p.at] != ')' {
			if child := p.chain(Or); child != nil {
				list.Children = append(list.Children, child)
			}
		} else if p.depth > 0 {
			break
		} else {
			p.at++
			p.rejectIfStrict(p.at-1, "this bracket closes nothing")
		}
	}
	return list
}

// chain parses operands joined by OR, or by AND, which binds more tightly.
func (p *parser) chain(kind Kind) *Node {
	operator, operand := "AND", p.unary
	if kind == Or {
		operator, operand = "OR", func() *Node { return p.chain(And) }
	}
	children := make([]*Node, 0, 4)
	for more := true; more; more = p.operator(operator) {
		if child := operand(); child != nil {
			children = append(children, child)
		}
	}
	switch len(children) {
	case 0:
		return nil
	case 1:
		return children[0]
	}
	return &Node{Kind: kind, Children: append([]*Node(nil), children...)} // so that one operand allocates nothing
}

// operator takes the next word if it is the given operator and has an operand.
func (p *parser) operator(name string) bool {
	p.skipSpace()
	if !strings.HasPrefix(p.rest(), name) || p.wordLength() != len(name) || slices.Contains(p.words, p.at) {
		return false
	}
	if after := strings.TrimLeftFunc(p.rest()[len(name):], unicode.IsSpace); after == "" || after[0] == ')' {
		p.rejectIfStrict(len(p.text)-len(after), "expected a word, a phrase or a bracket after %s", name)
		return false
	}
	p.at += len(name)
	p.combines = p.combines || name != "AND"
	p.skipSpace()
	return true
}

func (p *parser) wordLength() int {
	n := strings.IndexFunc(p.rest(), func(r rune) bool { return unicode.IsSpace(r) || r == '(' || r == ')' || isQuote(r) })
	if n < 0 {
		return len(p.rest())
	}
	return n
}

// isQuote includes the quotation marks that phones and word processors put in.
func isQuote(r rune) bool { return r == '"' || r == '“' || r == '”' || r == '„' }

func (p *parser) unary() *Node {
	negated := false
	for p.operator("NOT") {
		negated = !negated
	}
	occur := p.sign()
	if negated && occur == MustNot {
		occur = Must
	} else if negated {
		occur = MustNot
	}
	field := p.field()
	var n *Node
	if open := p.at; p.take("(") {
		n = p.group(open)
	} else {
		n = p.leaf()
	}
	if n != nil {
		n.Occur, n.Field = occur, field
	}
	return n
}

// sign takes a + or - that leads straight into an operand. A dash that stands
// alone, or starts a flag such as --force or -m, is text.
func (p *parser) sign() Occur {
	rest := p.rest()
	if len(rest) < 2 || rest[0] != '+' && rest[0] != '-' {
		return Default
	}
	if before, _ := utf8.DecodeLastRuneInString(p.text[:p.at]); before == ')' || isQuote(before) {
		return Default // a hyphen, as in (meth)-acrylate
	}
	next, _ := utf8.DecodeRuneInString(rest[1:])
	flag := rest[0] == '-' && p.wordLength() == 2 && !p.strict
	if flag || unicode.IsSpace(next) || strings.ContainsRune("+-)>", next) {
		return Default
	}
	p.at++
	if rest[0] == '+' {
		return Must
	}
	return MustNot
}

func (p *parser) group(open int) *Node {
	if p.depth++; p.depth > fault.MaxDepth {
		p.refuse(fault.TooDeep("query", p.text, open))
	}
	list := p.list()
	if p.depth--; !p.take(")") {
		p.rejectIfStrict(open, "this bracket is never closed")
	}
	if len(list.Children) == 0 {
		p.rejectIfStrict(open, "expected a word or a phrase in the brackets")
		return nil
	}
	return list
}
