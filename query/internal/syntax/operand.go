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

// This file parses what operators work on: fields, words and phrases.

// field takes name: or "a name": if the index has such a field and an operand follows.
func (p *parser) field() string {
	name, length := p.fieldName()
	if name == "" {
		return ""
	}
	next, size := utf8.DecodeRuneInString(p.rest()[length:])
	if next == ':' || next == '/' {
		return "" // std::vector, https://
	}
	if size == 0 || unicode.IsSpace(next) || next == ')' {
		p.rejectIfStrict(p.at+length, "expected a word, a phrase or a bracket after the field name")
		return ""
	}
	for _, spelling := range []string{name, strings.ToLower(name)} {
		if fault.HasField(spelling, p.fields.Searched) {
			p.at += length
			if next == '<' || next == '>' {
				p.warn(p.at, "a query cannot compare values; that takes a filter")
			}
			return spelling
		}
	}
	p.unknownField(name)
	return ""
}

// fieldName returns the name that the rest starts with, and its length with the colon.
func (p *parser) fieldName() (name string, length int) {
	if inner, quoted := strings.CutPrefix(p.rest(), `"`); quoted {
		if name, after, _ := strings.Cut(inner, `"`); strings.HasPrefix(after, ":") && slices.Contains(p.fields.Searched, name) {
			return name, len(name) + len(`"":`)
		}
		return "", 0
	}
	if name, _, ok := strings.Cut(p.rest()[:p.wordLength()], ":"); ok {
		return name, len(name) + len(":")
	}
	return "", 0
}

func (p *parser) unknownField(name string) {
	const searched = 256 // bytes of a query in which near misses are looked for
	if (p.strict || p.at < searched) && fault.HasField(name, p.fields.All) {
		p.warn(p.at, "the field %q is not among those that are searched; a filter can test it", name)
		return
	}
	if !p.strict {
		if p.at >= searched || len(name) <= 3 {
			return
		}
		if nearest, distance := fault.NearestField(name, p.fields.Searched); nearest == "" || distance > 2 {
			return
		}
	}
	p.warn(p.at, "%s", fault.NoField(name, p.fields.Searched))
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
		p.rejectIfStrict(n.Offset, "expected a word, a phrase or a bracket before %s", n.Text)
	}
	takeStar(n)
	if i := strings.LastIndexByte(n.Text, '~'); i > 0 {
		p.distance(n, i)
		takeStar(n)
	}
	if n.Text == "" {
		return nil
	}
	return n
}

func takeStar(n *Node) {
	if stem := strings.TrimRight(n.Text, "*"); stem != n.Text && stem != "" {
		n.Text, n.Star = stem, true
	}
}

// distance takes the ~ at index i of a word, and its digit, off the word.
func (p *parser) distance(n *Node, i int) {
	digits := n.Text[i+1:]
	distance, err := strconv.ParseUint(cmp.Or(digits, "2"), 10, 64)
	switch {
	case err != nil || len(digits) > 1 && !p.strict:
		p.rejectIfStrict(n.Offset+i+1, "expected a number of edits after ~")
	case distance > fault.MaxDistance:
		p.warn(n.Offset+i+1, "the edit distance is past the limit of %d", fault.MaxDistance)
		fallthrough
	default:
		n.Text, n.Tilde = n.Text[:i], int(min(distance, fault.MaxDistance))
	}
}

func (p *parser) phrase(n *Node, quoteSize int) *Node {
	open := p.at
	p.at += quoteSize
	length := strings.IndexFunc(p.rest(), isQuote)
	if length < 0 { // perhaps still being typed, perhaps inches: its words count as words
		p.rejectIfStrict(open, "this quotation mark is never closed")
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
	if digits == "" {
		p.rejectIfStrict(p.at, "expected a number of words after ~")
		return n
	}
	slop, _ := strconv.Atoi(digits) // the greatest int if there are too many
	n.Tilde, p.at = min(slop, MaxSlop), p.at+len(digits)
	if slop > MaxSlop {
		p.warn(p.at-len(digits), "the slop is past the limit of %d", MaxSlop)
	}
	return n
}
