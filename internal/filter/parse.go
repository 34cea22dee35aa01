package filter

import (
	"strings"

	"github.com/nearword/nearword/internal/fault"
)

// Parse parses a filter. A blank one gives nil. Keywords may have any letter case.
//
//	or        = and { "OR" and }
//	and       = not { "AND" not }
//	not       = "NOT" not | "(" or ")" | field condition
//	condition = ( "=" | "!=" | "<" | "<=" | ">" | ">=" ) value | value "TO" value
//	          | [ "NOT" ] ( "IN" "[" values "]" | "EXISTS" | "CONTAINS" value | "STARTS" "WITH" value )
//	          | "IS" [ "NOT" ] ( "NULL" | "EMPTY" )
func Parse(text string) (*Node, error) {
	if err := fault.CheckSize("filter", text); err != nil || text == "" {
		return nil, err
	}
	tokens, err := lex(text)
	if err != nil || len(tokens) == 1 {
		return nil, err
	}
	p := &parser{text: text, tokens: tokens}
	root := p.chain(Or)
	if p.tokens[0].kind != end {
		p.expected("AND, OR or the end; a value with spaces needs quotes")
	}
	if p.err != nil {
		return nil, p.err
	}
	return root, nil
}

// ParseRequired is Parse where a blank filter is a fault.
func ParseRequired(text string) (*Node, error) {
	root, err := Parse(text)
	if root == nil && err == nil {
		err = fault.In("filter", "it is empty")
	}
	return root, err
}

type parser struct {
	text   string
	tokens []token // those not yet taken
	depth  int
	err    error
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	p.tokens = p.tokens[len(p.tokens)-1:]
}

func (p *parser) expected(what string) {
	if next := p.tokens[0]; next.kind == end {
		p.fail(fault.At("filter", p.text, next.offset, "the filter ends too soon; expected %s", what))
	} else {
		p.fail(fault.At("filter", p.text, next.offset, "found %.40q, but expected %s", next.text, what))
	}
}

// take takes the next token if it is the given keyword or symbol.
func (p *parser) take(word string) bool {
	ok := p.tokens[0].is(word)
	if ok {
		p.tokens = p.tokens[1:]
	}
	return ok
}

func (t token) is(word string) bool { return t.kind != quoted && strings.EqualFold(t.text, word) }

func (p *parser) need(word string) {
	if !p.take(word) {
		p.expected(word)
	}
}

func (p *parser) value(what string) Value {
	next := p.tokens[0]
	if next.kind != quoted && (next.kind != bare || next.text == "AND" || next.text == "OR") {
		p.expected(what)
		return Value{}
	}
	p.tokens = p.tokens[1:]
	return Value{Text: next.text, Quoted: next.kind == quoted}
}

func (p *parser) chain(op Op) *Node {
	keyword, operand := "AND", p.not
	if op == Or {
		keyword, operand = "OR", func() *Node { return p.chain(And) }
	}
	children := []*Node{operand()}
	for p.take(keyword) {
		children = append(children, operand())
	}
	if len(children) == 1 {
		return children[0]
	}
	return &Node{Op: op, Children: children}
}

func (p *parser) not() *Node {
	next := p.tokens[0]
	if !next.is("NOT") && !next.is("(") {
		return p.condition()
	}
	p.tokens = p.tokens[1:]
	defer func() { p.depth-- }()
	if p.depth++; p.depth > fault.MaxDepth {
		p.fail(fault.TooDeep("filter", p.text, next.offset))
	}
	if next.is("NOT") {
		return negate(p.not(), true)
	}
	inner := p.chain(Or)
	if !p.take(")") {
		p.expected("AND, OR or a closing bracket")
	}
	return inner
}

func negate(n *Node, negated bool) *Node {
	if !negated {
		return n
	}
	return &Node{Op: Not, Children: []*Node{n}}
}

func (p *parser) condition() *Node {
	n := &Node{Offset: p.tokens[0].offset}
	n.Field = p.value("the name of a field").Text
	for op, symbol := range [...]string{Not: "!=", In: "=", Less: "<", LessOrEqual: "<=", Greater: ">", GreaterOrEqual: ">="} {
		if symbol != "" && p.take(symbol) {
			n.Op, n.Values = max(Op(op), In), []Value{p.value("a value")}
			return negate(n, Op(op) == Not)
		}
	}
	if len(p.tokens) > 2 && p.tokens[1].is("TO") && !p.tokens[0].is("CONTAINS") {
		low := p.value("a value")
		p.need("TO")
		n.Op, n.Values = Between, []Value{low, p.value("a value")}
		return n
	}
	is := p.take("IS")
	negated := p.take("NOT")
	switch {
	case is && p.take("NULL"):
		n.Op = IsNull
	case is && p.take("EMPTY"):
		n.Op = IsEmpty
	case is:
		p.expected("NULL or EMPTY")
	case p.take("EXISTS"):
		n.Op = Exists
	case p.take("IN"):
		n.Op, n.Values = In, p.list()
	case p.take("CONTAINS"):
		n.Op, n.Values = Contains, []Value{p.value("a value")}
	case p.take("STARTS"):
		p.need("WITH")
		n.Op, n.Values = StartsWith, []Value{p.value("a value")}
	default:
		p.expected("=, !=, <, <=, >, >=, IN, EXISTS, IS, CONTAINS, STARTS WITH or a range such as 1 TO 5")
	}
	return negate(n, negated)
}

func (p *parser) list() (values []Value) {
	p.need("[")
	for p.err == nil && !p.take("]") {
		values = append(values, p.value("a value or ]"))
		if !p.take(",") && !p.tokens[0].is("]") {
			p.expected("a comma or ]")
		}
	}
	return values
}
