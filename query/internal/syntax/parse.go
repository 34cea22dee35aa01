package syntax

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nearword/nearword/internal/fault"
)

// MaxSlop is the greatest slop of a phrase. It is less than the gap between two
// items of an array, so that no phrase spans them.
const MaxSlop = 99

// Parse parses a query into a List. fields names the fields that it may refer
// to. In Lenient mode, notes tells of a name that looks like a mistyped field.
//
//	list    = { or }
//	or      = and { "OR" and }
//	and     = unary { "AND" unary }
//	unary   = { "NOT" } [ "+" | "-" ] [ field ":" ] ( "(" list ")" | [ "=" ] leaf )
//	leaf    = ( text | '"' phrase '"' ) [ "*" ] [ "~" [ number ] ]
func Parse(text string, mode Mode, fields []string) (root *Node, notes []string, err error) {
	if err := fault.CheckSize("query", text); err != nil {
		return nil, nil, err
	}
	if mode == Plain {
		return &Node{Kind: List, Children: []*Node{{Text: text, Tilde: Unstated}}}, nil, nil
	}
	p := &parser{text: text, strict: mode == Strict, fields: fields}
	root = p.list()
	return root, p.notes, p.err
}

type parser struct {
	text   string
	at     int
	depth  int
	strict bool
	fields []string
	notes  []string
	err    error
}

// refuse ends the parse with an error in either mode.
func (p *parser) refuse(err error) {
	if p.err == nil {
		p.err = err
	}
	p.at = len(p.text)
}

// object ends a strict parse with an error. A lenient one goes on.
func (p *parser) object(offset int, format string, args ...any) {
	if p.strict {
		p.refuse(fault.At("query", p.text, offset, format, args...))
	}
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
	list := &Node{Kind: List}
	for p.skipSpace(); p.at < len(p.text); p.skipSpace() {
		if p.text[p.at] != ')' {
			if child := p.chain(Or); child != nil {
				list.Children = append(list.Children, child)
			}
		} else if p.depth > 0 {
			break
		} else {
			p.at++
			p.object(p.at-1, "this bracket closes nothing")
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
	var children []*Node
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
	return &Node{Kind: kind, Children: children}
}

// operator takes the next word if it is the given operator and has an operand.
func (p *parser) operator(name string) bool {
	p.skipSpace()
	if !strings.HasPrefix(p.rest(), name) || p.wordLength() != len(name) {
		return false
	}
	if after := strings.TrimLeftFunc(p.rest()[len(name):], unicode.IsSpace); after == "" || after[0] == ')' {
		p.object(len(p.text)-len(after), "expected a word, a phrase or a bracket after %s", name)
		return false
	}
	p.at += len(name)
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
// alone, or starts a flag such as --force or a number such as -5, is text.
func (p *parser) sign() Occur {
	rest := p.rest()
	if len(rest) < 2 || rest[0] != '+' && rest[0] != '-' {
		return Default
	}
	if before, _ := utf8.DecodeLastRuneInString(p.text[:p.at]); before == ')' || isQuote(before) {
		return Default // a hyphen, as in (meth)-acrylate
	}
	next, _ := utf8.DecodeRuneInString(rest[1:])
	if unicode.IsSpace(next) || strings.ContainsRune("+-)>", next) || rest[0] == '-' && unicode.IsDigit(next) && !p.strict {
		return Default
	}
	p.at++
	if rest[0] == '+' {
		return Must
	}
	return MustNot
}

// field takes "name:" if the index has such a field and an operand follows.
func (p *parser) field() string {
	name, _, ok := strings.Cut(p.rest()[:p.wordLength()], ":")
	if !ok || name == "" {
		return ""
	}
	next, size := utf8.DecodeRuneInString(p.rest()[len(name)+1:])
	if next == ':' || next == '/' {
		return "" // std::vector, https://
	}
	if size == 0 || unicode.IsSpace(next) || next == ')' {
		p.object(p.at+len(name)+1, "expected a word, a phrase or a bracket after the field name")
		return ""
	}
	for _, spelling := range []string{name, strings.ToLower(name)} {
		if slices.ContainsFunc(p.fields, func(field string) bool { return fault.Within(field, spelling) }) {
			p.at += len(name) + 1
			return spelling
		}
	}
	if p.strict {
		p.object(p.at, "%s", fault.NoField(name, p.fields))
	} else if len(p.notes) == 0 && len(name) > 3 && p.at < 256 { // the last bounds the work
		if nearest, distance := fault.NearestField(name, p.fields); nearest != "" && distance <= 2 {
			p.notes = append(p.notes, fault.NoField(name, p.fields))
		}
	}
	return ""
}

func (p *parser) group(open int) *Node {
	if p.depth++; p.depth > fault.MaxDepth {
		p.refuse(fault.TooDeep("query", p.text, open))
	}
	list := p.list()
	if p.depth--; !p.take(")") {
		p.object(open, "this bracket is never closed")
	}
	if len(list.Children) == 0 {
		p.object(open, "expected a word or a phrase in the brackets")
		return nil
	}
	return list
}

func (p *parser) leaf() *Node {
	n := &Node{Tilde: Unstated}
	n.Exact = !strings.HasPrefix(p.rest(), "==") && p.take("=")
	if quote, size := utf8.DecodeRuneInString(p.rest()); isQuote(quote) {
		return p.phrase(n, size)
	}
	n.Offset, n.Text = p.at, p.rest()[:p.wordLength()]
	p.at += len(n.Text)
	if n.Text == "AND" || n.Text == "OR" {
		p.object(n.Offset, "expected a word, a phrase or a bracket before %s", n.Text)
	}
	if i := strings.LastIndexByte(n.Text, '~'); i > 0 {
		p.distance(n, i)
	}
	if stem := strings.TrimRight(n.Text, "*"); stem != n.Text && stem != "" {
		n.Text, n.Star = stem, true
	}
	if n.Text == "" {
		return nil
	}
	return n
}

// distance takes the ~ at index i of a word, and its digit, off the word.
func (p *parser) distance(n *Node, i int) {
	digits := n.Text[i+1:]
	distance, err := strconv.ParseUint(cmp.Or(digits, "2"), 10, 64)
	switch {
	case err != nil || len(digits) > 1 && !p.strict:
		p.object(n.Offset+i+1, "expected a number of edits after ~")
	case distance > fault.MaxDistance:
		p.refuse(fault.At("query", p.text, n.Offset+i+1, "the edit distance is past the limit of %d", fault.MaxDistance))
	default:
		n.Text, n.Tilde = n.Text[:i], int(distance)
	}
}

func (p *parser) phrase(n *Node, quoteSize int) *Node {
	open := p.at
	p.at += quoteSize
	length := strings.IndexFunc(p.rest(), isQuote)
	if length < 0 { // perhaps still being typed, perhaps inches: its words count as words
		p.object(open, "this quotation mark is never closed")
		return nil
	}
	n.Kind, n.Offset, n.Text = Phrase, p.at, p.rest()[:length]
	_, size := utf8.DecodeRuneInString(p.rest()[length:])
	p.at += length + size
	n.Star = p.take("*") || strings.HasSuffix(n.Text, "*")
	if !p.take("~") {
		return n
	}
	digits := p.rest()[:len(p.rest())-len(strings.TrimLeft(p.rest(), "0123456789"))]
	if slop, err := strconv.Atoi(digits); digits == "" {
		p.object(p.at, "expected a number of words after ~")
	} else if err != nil || slop > MaxSlop {
		p.refuse(fault.At("query", p.text, p.at, "the slop is past the limit of %d", MaxSlop))
	} else {
		n.Tilde, p.at = slop, p.at+len(digits)
	}
	return n
}
